using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace BenchAuto.Formats.Arrays;

/// <param name="Kind">As in NumPy: i signed, u unsigned, f floating, c complex.</param>
/// <param name="Size">In bytes.</param>
internal sealed partial record SampleType(char Kind, int Size, bool IsBigEndian = false)
{
    public bool IsKnown => (Kind, Size) is ('i' or 'u', 1 or 2 or 3 or 4 or 8) or ('f', 2 or 4 or 8) or ('c', 8 or 16);

    /// <summary>Reads <c>int16</c>, <c>u24be</c>, <c>s16le</c> or <c>float32</c>.</summary>
    public static SampleType? Named(string name) => Name().Match(name.ToLowerInvariant()) is { Success: true } match
        && new SampleType(match.Value[0] == 's' ? 'i' : match.Value[0], int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) / 8, match.Value.EndsWith("be", StringComparison.Ordinal)) is { IsKnown: true } type
        ? type
        : null;

    /// <summary>Reads interleaved channels from where the stream stands, once it is sure that they are all there.</summary>
    public double[][] Read(Stream file, long frames, int channels)
    {
        if ((double)frames * channels * Size > file.Length - file.Position)
        {
            throw CaptureFormatException.Damaged($"its header promises {frames} samples, but there is room for {(file.Length - file.Position) / Size / channels}");
        }

        ReadOptions.RequireRoomFor((double)frames * channels);
        var columns = Enumerable.Range(0, channels).Select(_ => new double[frames]).ToArray();
        var perBlock = Math.Max(1, 65536 / (channels * Size));
        var block = new byte[perBlock * channels * Size];
        for (var done = 0; done < frames; done += perBlock)
        {
            var count = (int)Math.Min(perBlock, frames - done);
            file.ReadExactly(block, 0, count * channels * Size);
            for (var (frame, at) = (0, 0); frame < count; frame++)
            {
                for (var channel = 0; channel < channels; channel++, at += Size)
                {
                    columns[channel][done + frame] = Kind == 'c' ? double.Hypot(Real(block.AsSpan(at, Size / 2)), Real(block.AsSpan(at + Size / 2, Size / 2))) : Real(block.AsSpan(at, Size));
                }
            }
        }

        return columns;
    }

    [GeneratedRegex("^(?:u|uint|i|s|int|f|float)(8|16|24|32|64)-?(?:le|be)?$")]
    private static partial Regex Name();

    private double Real(Span<byte> bytes)
    {
        if (IsBigEndian)
        {
            bytes.Reverse();
        }

        return (Kind, bytes.Length) switch
        {
            ('i', 1) => (sbyte)bytes[0],
            ('u', 1) => bytes[0],
            ('i', 2) => BinaryPrimitives.ReadInt16LittleEndian(bytes),
            ('u', 2) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            ('i', 3) => ((sbyte)bytes[2] << 16) | (bytes[1] << 8) | bytes[0],
            ('u', 3) => (bytes[2] << 16) | (bytes[1] << 8) | bytes[0],
            ('i', 4) => BinaryPrimitives.ReadInt32LittleEndian(bytes),
            ('u', 4) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            ('i', _) => BinaryPrimitives.ReadInt64LittleEndian(bytes),
            ('u', _) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            (_, 2) => (double)BinaryPrimitives.ReadHalfLittleEndian(bytes),
            (_, 4) => BinaryPrimitives.ReadSingleLittleEndian(bytes),
            _ => BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        };
    }
}
