using System.IO.Compression;
using BenchAuto.Formats.Arrays;
using BenchAuto.Formats.Saleae;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Benchmarks;

/// <summary>Whole processes of the installed tool on saved captures.</summary>
internal static class CaptureBenchmarks
{
    private const int WordsPerSecond = 625_000;

    public static void AgainstSigrok(string tool, string session)
    {
        var times = Timing.Best(
            7,
            () => Timing.Run("sigrok-cli", "-i", session, "-P", "i2s:sck=CLOCK:ws=FRAME:sd=DATA"),
            () => Timing.Run(tool, "decode", session, "--protocol", "i2s", "--clock", "CLOCK", "--data", "DATA", "--select", "FRAME", "--bits", "32"));
        Console.WriteLine($"sigrok-cli {times[0]:F0} ms, BenchAuto {times[1]:F0} ms: {times[0] / times[1]:F1}× faster, goal 4×");
    }

    /// <summary>Each job at a usual size and at ten times that.</summary>
    public static void Scaling(string tool, Scratch scratch)
    {
        void Report(string job, Func<int, string[]> prepare)
        {
            var (small, large) = (Timing.Measure(tool, prepare(1)), Timing.Measure(tool, prepare(10)));
            Console.WriteLine($"{job,-58}{small.Seconds,6:F2} s{small.Megabytes,5:F0} MB   ×10:{large.Seconds,6:F2} s{large.Megabytes,5:F0} MB");
        }

        string[] spi = ["--protocol", "spi", "--clock", "0", "--data", "1", "--bits", "16"];
        Report("Decode 1 s of a 10 MHz bus from Saleae binary", seconds => ["decode", WriteExport(scratch["export"], seconds), .. spi]);
        Directory.Delete(scratch["export"], recursive: true);
        Report("Decode 1 s of it from a sigrok session at 100 MS/s", seconds => ["decode", WriteSession(scratch[$"{seconds}.sr"], seconds), .. spi]);
        Report("Analyze a tone of 10^6 samples from NPY", times =>
        {
            using var file = File.Create(scratch["tone.npy"]);
            NpyWriter.Write(file, [.. Tone(times)]);
            return ["analyze", file.Name];
        });
        Report("Analyze it from CSV with a time column", times =>
        {
            File.WriteAllLines(scratch["tone.csv"], Tone(times).Select((code, i) => $"{i * 1e-6:F6},{code}").Prepend("time,code"));
            return ["analyze", scratch["tone.csv"]];
        });
    }

    private static IEnumerable<double> Tone(int millions)
    {
        var noise = new NoiseSource("scaling");
        return Enumerable.Range(0, millions * 1_000_000).Select(i => Math.Round(30000 * Math.Sin(0.0771234 * i) + noise.Normal()));
    }

    private static IEnumerable<bool> Bits(int seconds) =>
        Enumerable.Range(0, seconds * WordsPerSecond).SelectMany(word => Enumerable.Range(0, 16).Select(bit => ((word * 40503) >> bit & 1) == 1));

    private static string WriteExport(string folder, int seconds)
    {
        static LogicTrace Trace(int seconds, IEnumerable<double> edges) => new(false, 0, seconds, edges.Chunk(1 << 16).Select(block => (ReadOnlyMemory<double>)block));
        Directory.CreateDirectory(folder);
        SaleaeBinary.WriteDigital(Path.Combine(folder, "digital_0.bin"), Trace(seconds, Enumerable.Range(1, seconds * 20_000_000).Select(edge => edge * 50e-9)));
        SaleaeBinary.WriteDigital(Path.Combine(folder, "digital_1.bin"), Trace(seconds, Bits(seconds).Zip(Bits(seconds).Prepend(false)).Index().Where(bit => bit.Item.First != bit.Item.Second).Select(bit => bit.Index * 100e-9)));
        return folder;
    }

    private static string WriteSession(string path, int seconds)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        using (var metadata = new StreamWriter(archive.CreateEntry("metadata").Open()))
        {
            metadata.Write("[device 1]\ncapturefile=logic-1\nsamplerate=100 MHz\nunitsize=1\nprobe1=D0\nprobe2=D1\n");
        }

        foreach (var (index, bits) in Bits(seconds).Chunk(400_000).Index())
        {
            var samples = new byte[10 * bits.Length];
            for (var i = 0; i < samples.Length; i++)
            {
                samples[i] = (byte)((i % 10 < 5 ? 0 : 1) | (bits[i / 10] ? 2 : 0));
            }

            using var chunk = archive.CreateEntry($"logic-1-{index + 1}").Open();
            chunk.Write(samples);
        }

        return path;
    }
}
