namespace BenchAuto.Formats.Arrays;

/// <summary>Bare samples, whose type only the user knows.</summary>
internal static class RawReader
{
    public static CaptureFile Read(string path, string typeName, int channels)
    {
        var type = SampleType.Named(typeName)
            ?? throw new CaptureFormatException($"{CaptureFormatException.Quote(typeName)} is not a type of sample", "Use int8 to int64, uint8 to uint64, float32 or float64, with 'be' after it for big-endian.");
        using var file = File.OpenRead(path);
        return file.Length == 0 || file.Length % (type.Size * channels) != 0
            ? throw new CaptureFormatException($"its {file.Length} bytes are not a whole number of {type.Size * channels}-byte frames", "Check --raw and --interleave.")
            : new CaptureFile("raw", [.. type.Read(file, file.Length / (type.Size * channels), channels).Select((samples, i) => new AnalogChannel($"{i + 1}", samples))]);
    }
}
