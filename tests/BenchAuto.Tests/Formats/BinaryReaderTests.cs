using System.Text;
using BenchAuto.Formats;

namespace BenchAuto.Tests.Formats;

public class BinaryReaderTests
{
    private static IEnumerable<TestCaseData> Files() => new (string Name, byte[] Bytes, double[][] Channels)[]
    {
        ("npy as written", Samples.Npy([1.5, -2]), [[1.5, -2]]),
        ("npy big-endian", Samples.Npy("{'descr': '>i2', 'fortran_order': False, 'shape': (2,), }", 0x01, 0x00, 0xFF, 0xFE), [[256, -2]]),
        ("npy by columns", Samples.Npy("{'descr': '|u1', 'fortran_order': False, 'shape': (3, 2), }", 9, 2, 3, 4, 5, 6), [[9, 3, 5], [2, 4, 6]]),
        ("npy by rows", Samples.Npy("{'descr': '|u1', 'fortran_order': False, 'shape': (2, 3), }", 9, 2, 3, 4, 5, 6), [[9, 2, 3], [4, 5, 6]]),
        ("npy in Fortran order", Samples.Npy("{'descr': '|u1', 'fortran_order': True, 'shape': (3, 2), }", 9, 2, 3, 4, 5, 6), [[9, 2, 3], [4, 5, 6]]),
        ("wav 24-bit stereo", Samples.Wav(1, 2, 24, [0xFF, 0xFF, 0xFF, 0, 0, 0x40]), [[-1], [1 << 22]]),
        ("wav float", Samples.Wav(3, 1, 32, BitConverter.GetBytes(0.25f)), [[0.25]]),
        ("ngspice", Samples.Ngspice("real", 2, 0, 7, 1, 8), [[7, 8]]),
        ("ngspice complex, with junk beside the frequency", Samples.Ngspice("complex", 2, 1, 1e300, 3, 4, 2, double.NaN, 0, -2), [[5, 2]]),
        ("ngspice ascii", Encoding.ASCII.GetBytes(Samples.SpiceHeader("real", 2) + "Values:\n0\t0.0\n\t7.0\n\n1\t1.0\n\t8.0\n"), [[7, 8]]),
        ("ltspice stepped, with a negative time", Samples.Ltspice((0, 1), (-1, 2), (2, 3), (0, 4), (2, 5)), [[1, 2, 3], [4, 5]]),
    }.Select(file => new TestCaseData(file.Bytes, file.Channels).SetArgDisplayNames(file.Name));

    private static double[] Edges(Channel channel) => [.. ((LogicChannel)channel).Trace.Edges.SelectMany(block => block.ToArray())];

    [TestCaseSource(nameof(Files))]
    public void A_file_is_known_by_its_content(byte[] bytes, double[][] channels)
    {
        using var work = new Workspace();
        Assert.That(CaptureFiles.Read(work.Write("capture.csv", bytes)).Channels.Select(channel => ((AnalogChannel)channel).Samples), Is.EqualTo(channels));
    }

    [Test]
    public void Raw_samples_need_their_type()
    {
        using var work = new Workspace();
        var path = work.Write("dump.bin", [0, 1, 0xFF, 0xFE, 0, 3, 0, 4]);
        Assert.That(() => CaptureFiles.Read(path), Throws.TypeOf<CaptureFormatException>().With.Property("Remedy").Contains("--raw"));
        Assert.That(((AnalogChannel)CaptureFiles.Read(path, new ReadOptions { RawType = "int16be", RawChannels = 2 }).Channels[1]).Samples, Is.EqualTo(new[] { -2.0, 4 }));
    }

    [Test]
    public void A_sigrok_sessions_edges_are_found_across_chunks_and_bytes([Values(1, 2, 3)] int width)
    {
        using var work = new Workspace();
        var samples = Enumerable.Range(0, 100_000).SelectMany(i => Enumerable.Range(0, width).Select(lane => (byte)(lane == width - 1 ? (i / 777 % 2) << 2 : i))).ToArray();
        var channel = CaptureFiles.Read(work.Write("session.sr", Samples.Sigrok(samples, width, $"probe{8 * width - 5}=A"))).Channels.Single();
        Assert.That(Edges(channel), Is.EqualTo(Enumerable.Range(1, 128).Select(k => k * 777e-6)).Within(1e-12));
    }

    [Test]
    public void A_dump_has_lines_aliases_and_buses()
    {
        using var work = new Workspace();
        var channels = CaptureFiles.Read(work.Write("dump.vcd", Samples.Vcd)).Channels;
        Assert.That(channels.Select(channel => channel.Name), Is.EqualTo(new[] { "clk", "adc.code", "adc.clock" }));
        Assert.That(Edges(channels[2]), Is.EqualTo(new[] { 10e-9, 20e-9, 30e-9, 40e-9 }).Within(1e-18));
        Assert.That(((AnalogChannel)channels[1]).Samples, Is.EqualTo(new[] { 5.0, 12 }));
    }

    [Test]
    public void A_long_dump_keeps_every_edge()
    {
        using var work = new Workspace();
        var changes = string.Concat(Enumerable.Range(0, 600_001).Select(i => $"#{i}\n{i % 2}!\n"));
        Assert.That(Edges(CaptureFiles.Read(work.Write("long.vcd", "$var wire 1 ! c $end $enddefinitions $end\n" + changes)).Channels[0]).SequenceEqual(Records.Of(600_000, i => i + 1)), Is.True);
    }

    [Test]
    public async Task A_plugin_adds_a_format()
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("inspect", work.Write("own.dat", "OWN!abc"), "--json");
        Assert.That((outcome.Json.GetProperty("format").GetString(), outcome.Json.GetProperty("channels")[0].GetProperty("max").GetDouble()), Is.EqualTo(("own", (double)'c')));
    }
}
