using System.Text;

namespace BenchAuto.Formats.Arrays;

/// <summary>RIFF WAVE with integer or floating-point samples. Integers stay the codes that they are.</summary>
internal sealed class WavReader : ICaptureReader
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;

    public bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith("RIFF"u8) && head.Length >= 12 && head[8..].StartsWith("WAVE"u8);

    public CaptureFile Read(string path, ReadOptions options)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        var file = reader.BaseStream;
        (SampleType Type, int Channels, uint Rate, int Bits)? format = null;
        file.Position = 12;
        for (var chunk = 0; chunk < 1000; chunk++)
        {
            var (name, size) = (Encoding.Latin1.GetString(reader.ReadBytes(4)), reader.ReadUInt32());
            var next = file.Position + size + size % 2;
            if (name == "fmt ")
            {
                format = ReadFormat(reader, size);
            }
            else if (name == "data" && format is var (type, channels, rate, bits))
            {
                // Where a sample has fewer bits than its container, they are the top ones.
                var padding = Math.ScaleB(1, bits - 8 * type.Size);
                return new CaptureFile("wav", [.. type.Read(file, size / (type.Size * channels), channels).Where(samples => samples.Length > 0).Select((samples, i) =>
                    new AnalogChannel($"{i + 1}", padding == 1 ? samples : Array.ConvertAll(samples, sample => Math.Floor(sample * padding)))
                    {
                        Rate = rate,
                        Bits = type.Kind == 'f' ? null : bits,
                        IsSigned = type.Kind == 'f' ? null : type.Kind == 'i',
                    })]);
            }

            file.Position = next;
        }

        throw CaptureFormatException.Damaged("it has no samples after a format");
    }

    private static (SampleType Type, int Channels, uint Rate, int Bits) ReadFormat(BinaryReader reader, uint size)
    {
        var (code, channels, rate, _, frame, bits) = ((int)reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt32(), reader.ReadUInt32(), reader.ReadUInt16(), (int)reader.ReadUInt16());
        if (code == Extensible && size >= 26)
        {
            (_, var valid, _, code) = (reader.ReadUInt16(), reader.ReadUInt16(), reader.ReadUInt32(), reader.ReadUInt16());
            bits = valid > 0 ? valid : bits;
        }

        if (code is not (Pcm or Float))
        {
            throw new CaptureFormatException($"its samples are compressed (format {code})", "Save it as PCM.");
        }

        var bytes = channels is > 0 and <= 256 && frame % channels == 0 ? frame / channels : 0;
        var type = new SampleType(code == Float ? 'f' : bytes == 1 ? 'u' : 'i', bytes);
        return type.IsKnown && rate > 0 && bits is > 0 and <= 64 && bits <= 8 * bytes && (code == Float || bytes <= 4)
            ? (type, channels, rate, code == Float ? 8 * bytes : bits)
            : throw CaptureFormatException.Damaged("its format makes no sense");
    }
}
