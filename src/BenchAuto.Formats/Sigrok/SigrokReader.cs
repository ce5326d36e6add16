using System.Globalization;
using System.IO.Compression;
using BenchAuto.Formats.Arrays;
using BenchAuto.Formats.Text;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Sigrok;

/// <summary>A sigrok session: a ZIP of INI metadata and chunks of samples. Logic is inflated each time it is read, never held.</summary>
internal sealed class SigrokReader : ICaptureReader
{
    private const int LongestMetadata = 1 << 20;
    private const int WidestSample = 32;

    public bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith("PK"u8) && head is [_, _, 3, 4, ..] or [_, _, 5, 6, ..];

    public CaptureFile Read(string path, ReadOptions options)
    {
        using var archive = ZipFile.OpenRead(path);
        var keys = ReadMetadata(archive);
        var rate = Quantity.TryParse(keys.GetValueOrDefault("samplerate", ""), out var stated, out _) && stated.Value is > 1e-6 and < 1e15 ? stated.Value : (double?)null;
        List<(int Number, string Name)> Named(string prefix) => [.. keys
            .Select(pair => (Number: pair.Key.StartsWith(prefix, StringComparison.Ordinal) && int.TryParse(pair.Key[prefix.Length..], CultureInfo.InvariantCulture, out var number) ? number : 0, Name: pair.Value))
            .Where(probe => probe.Number > 0).Order()];
        var channels = new List<Channel>();
        if (Named("probe") is [_, ..] probes && Chunks(archive, keys.GetValueOrDefault("capturefile", "logic-1")) is [_, ..] chunks)
        {
            var width = int.TryParse(keys.GetValueOrDefault("unitsize", "1"), CultureInfo.InvariantCulture, out var size) && size is > 0 and <= WidestSample
                ? size
                : throw CaptureFormatException.Damaged("its unitsize makes no sense");
            var samples = chunks.Sum(chunk => (double)chunk.Length) / width;
            if (samples > options.MostLogicSamples || samples * width > 4.0 * options.MostLogicSamples)
            {
                throw new CaptureFormatException(
                    FormattableString.Invariant($"it expands to {samples:N0} samples of {width} bytes; the limit is {options.MostLogicSamples:N0} samples"), "If that is right, raise it with --max-samples.");
            }

            var data = new SigrokLogic(path, [.. chunks.Select(chunk => chunk.FullName)], width, rate ?? 1);
            var first = samples >= 1 && double.IsInteger(samples) ? data.FirstSample() : throw CaptureFormatException.Damaged("it does not hold a whole number of samples");
            channels.AddRange(probes.Where(probe => probe.Number <= 8 * width).Select(probe => new LogicChannel(
                probe.Name, new LogicTrace((first[(probe.Number - 1) / 8] >> ((probe.Number - 1) % 8) & 1) == 1, 0, samples / (rate ?? 1), data.Edges(probe.Number - 1)))
            { Rate = rate, Samples = (long)samples }));
        }

        var analog = Named("analog").ConvertAll(probe => (probe.Name, Chunks: Chunks(archive, $"analog-1-{probe.Number}")));
        ReadOptions.RequireRoomFor(analog.Sum(channel => channel.Chunks.Sum(chunk => chunk.Length / 4.0)));
        channels.AddRange(analog.Select(channel => new AnalogChannel(channel.Name, ReadFloats(channel.Chunks)) { Rate = rate }).Where(channel => channel.Samples.Length > 0));
        return new CaptureFile("sigrok", channels) { Notes = rate is null ? ["It states no sample rate, so times are in samples."] : [] };
    }

    private static Dictionary<string, string> ReadMetadata(ZipArchive archive)
    {
        var entry = archive.GetEntry("metadata") ?? throw new CaptureFormatException(
            "it is a ZIP archive, but not a sigrok session", "Unpack it, or export it as CSV; Logic 2's own .sal files, .npz and .xlsx cannot be read.");
        using var bytes = entry.Length is >= 0 and <= LongestMetadata ? Inflate([entry]) : throw CaptureFormatException.Damaged("its metadata is larger than the limit of 1 MiB");
        return TextFile.Decode(bytes.ToArray()).Split('\n').Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries)).Where(pair => pair.Length == 2)
            .DistinctBy(pair => pair[0]).ToDictionary(pair => pair[0], pair => pair[1]);
    }

    /// <summary>The one entry of that name, or its numbered chunks in numeric order.</summary>
    private static List<ZipArchiveEntry> Chunks(ZipArchive archive, string name)
    {
        var numbered = archive.Entries.Where(entry => entry.FullName.StartsWith(name + "-", StringComparison.Ordinal))
            .Select(entry => (Entry: entry, Number: int.TryParse(entry.FullName[(name.Length + 1)..], CultureInfo.InvariantCulture, out var number) ? number : 0)).OrderBy(chunk => chunk.Number).ToList();
        return numbered.Index().Any(chunk => chunk.Item.Number != chunk.Index + 1 || chunk.Item.Entry.Length < 0) ? throw CaptureFormatException.Damaged($"a chunk of {name} is missing")
            : numbered.Count == 0 && archive.GetEntry(name) is { Length: >= 0 } whole ? [whole] : numbered.ConvertAll(chunk => chunk.Entry);
    }

    private static double[] ReadFloats(List<ZipArchiveEntry> chunks)
    {
        using var bytes = Inflate(chunks);
        return new SampleType('f', 4).Read(bytes, bytes.Length / 4, 1)[0];
    }

    private static MemoryStream Inflate(List<ZipArchiveEntry> chunks)
    {
        var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        foreach (var count in chunks.SelectMany(chunk => SigrokLogic.Inflate(chunk, buffer, 0)))
        {
            bytes.Write(buffer, 0, count);
        }

        bytes.Position = 0;
        return bytes;
    }
}
