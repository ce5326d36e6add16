using System.IO.Compression;
using System.Text;
using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Sigrok;

/// <summary>sigrok-cli before an analyzer of 16 channels. It shows the device, or writes a session file.</summary>
internal sealed class SigrokEmulator(IEmulatedBench bench, double threshold) : IProgramEmulator
{
    private const int Chunk = 1 << 21;

    private static readonly string[] Channels = [.. Enumerable.Range(0, 16).Select(n => $"D{n}")];

    public ProgramResult Run(IReadOnlyList<string> arguments)
    {
        string Option(string name) => arguments.FirstOrDefault(argument => argument.StartsWith(name, StringComparison.Ordinal))?[name.Length..] ?? "";
        if (arguments.Contains("--show"))
        {
            return new(0, $"Driver functions:\n    Logic analyzer\nfx2lafw - Cypress FX2 [S/N: {bench.SerialNumber}] with 16 channels: {string.Join(' ', Channels)}\n", "");
        }

        var lines = Array.ConvertAll(Option("--channels=").Split(','), name => Array.IndexOf(Channels, name));
        if (lines.Contains(-1) || !int.TryParse(Option("--config=samplerate="), out var rate) || !int.TryParse(Option("--samples="), out var count) || count > 1 << 29 || Option("--output-file=") is not [_, ..] path)
        {
            return new(1, "", "Unknown channel, or an option that is missing or out of range.");
        }

        Thread.Sleep(bench.Spend(TimeSpan.FromSeconds((double)count / rate)));
        var seen = bench.Observe([.. lines.Select(line => $"{line}")], (double)count / rate, threshold);
        var all = Enumerable.Range(0, lines.Max() + 1).Select(line => Array.IndexOf(lines, line) is >= 0 and var index ? seen[index] : Sdk.Signals.LogicTrace.Steady(false, 0, 0));
        Write(path, rate, lines, [.. all.Chunk(8).Select(group => Digitizer.Pack(group, 1.0 / rate, count))]);
        return new(0, "", "");
    }

    /// <param name="planes">The low byte of every sample, and the high byte if it is used.</param>
    private static void Write(string path, int rate, int[] lines, byte[][] planes)
    {
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, ReadOnlySpan<byte> bytes)
        {
            using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
            entry.Write(bytes);
        }

        Add("version", "2"u8);
        Add("metadata", Encoding.ASCII.GetBytes(
            $"[device 1]\ncapturefile=logic-1\ntotal probes={8 * planes.Length}\nsamplerate={rate} Hz\n{string.Concat(lines.Order().Select(line => $"probe{line + 1}=D{line}\n"))}unitsize={planes.Length}\n"));
        for (var done = 0; done < planes[0].Length; done += Chunk)
        {
            var size = Math.Min(Chunk, planes[0].Length - done);
            Add($"logic-1-{done / Chunk + 1}", planes is [var only] ? only.AsSpan(done, size) : Enumerable.Range(2 * done, 2 * size).Select(i => planes[i % 2][i / 2]).ToArray());
        }
    }
}
