using System.IO.Compression;
using System.Text;
using BenchAuto.Formats.Arrays;

namespace BenchAuto.Tests.Formats;

/// <summary>Small files, written from each format's description.</summary>
internal static class Samples
{
    public const string Vcd = """
        $timescale 1 ns $end
        $scope module top $end $var wire 1 # clk $end
        $scope module adc $end $var wire 4 $ code [3:0] $end $var wire 1 # clock $end $upscope $end $upscope $end
        $enddefinitions $end
        x# bx $
        #0 $dumpvars 0# b101 $ $end
        #10 1# #20 0# b1100 $ #30 1# #40 0#
        """;

    public const string Table = "Model,MSO64\nSample Interval,1e-3\nVertical Units,V\nTIME,CH1,CH2\n0,1.5,7\n0.001,-2,8\n0.002,3,9\n0.003,0.5,1\n";

    public static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        write(new BinaryWriter(bytes));
        return bytes.ToArray();
    }

    public static byte[] Npy(double[] samples) => Bytes(writer => NpyWriter.Write(writer.BaseStream, samples));

    public static byte[] Npy(string header, params byte[] data) => [0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header), .. data];

    public static byte[] Wav(short code, short channels, short bits, byte[] data, int? stated = null) => Bytes(writer =>
    {
        writer.Write([.. "RIFF"u8, 0, 0, 0, 0, .. "WAVELIST"u8, 1, 0, 0, 0, 9, 0, .. "fmt "u8, 16, 0, 0, 0]);
        writer.Write([.. BitConverter.GetBytes(code), .. BitConverter.GetBytes(channels), .. BitConverter.GetBytes(48000), 0, 0, 0, 0]);
        writer.Write([.. BitConverter.GetBytes((short)(channels * bits / 8)), .. BitConverter.GetBytes(bits), .. "data"u8, .. BitConverter.GetBytes(stated ?? data.Length), .. data]);
    });

    public static byte[] Zip(params (string Name, byte[] Data)[] entries) => Bytes(writer =>
    {
        using var archive = new ZipArchive(writer.BaseStream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var (name, data) in entries)
        {
            using var entry = archive.CreateEntry(name).Open();
            entry.Write(data);
        }
    });

    /// <summary>A session in eleven chunks, so that their order by name is the wrong one.</summary>
    public static byte[] Sigrok(byte[] samples, int width = 1, string probes = "probe1=CLK\nprobe2=DATA\nprobe3=CS") => Zip([
        ("metadata", Encoding.ASCII.GetBytes($"[device 1]\ncapturefile=logic-1\nsamplerate = 1 MHz\nunitsize={width}\n{probes}\n")),
        .. samples.Chunk((samples.Length / width / 11 + 1) * width).Select((chunk, i) => ($"logic-1-{i + 1}", chunk)).Reverse()]);

    public static byte[] Saleae(params double[] edges) => Bytes(writer =>
    {
        writer.Write([.. "<SALEAE>"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, .. BitConverter.GetBytes(0.0), .. BitConverter.GetBytes(9.0), .. BitConverter.GetBytes((long)edges.Length)]);
        Array.ForEach(edges, writer.Write);
    });

    public static string SpiceHeader(string flags, int points, string axis = "time", string more = "") =>
        $"Title: test\nPlotname: Analysis\nFlags: {flags}\nNo. Variables: 2\nNo. Points: {points}\n{more}Variables:\n\t0\t{axis}\t{axis}\n\t1\tv(out)\tvoltage\n";

    public static byte[] Ngspice(string flags, int points, params double[] values) =>
        [.. Encoding.ASCII.GetBytes(SpiceHeader(flags, points, flags == "complex" ? "frequency" : "time") + "Binary:\n"), .. values.SelectMany(BitConverter.GetBytes)];

    public static byte[] Ltspice(params (double Time, float Value)[] points) =>
    [
        .. Encoding.Unicode.GetBytes(SpiceHeader("real forward stepped", points.Length, more: "Offset: 0\n") + "Binary:\n"),
        .. points.SelectMany(point => BitConverter.GetBytes(point.Time).Concat(BitConverter.GetBytes(point.Value))),
    ];
}
