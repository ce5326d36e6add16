using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BenchAuto.Formats.Tables;

namespace BenchAuto.Formats.Arrays;

/// <summary>NumPy arrays of plain numbers. Of two dimensions, the longer is time.</summary>
internal sealed partial class NpyReader : ICaptureReader
{
    private const int LongestHeader = 1 << 16;

    public bool Recognizes(ReadOnlySpan<byte> head) => head is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', ..];

    public CaptureFile Read(string path, ReadOptions options)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        var length = ((reader.ReadUInt64() >> 48) & 0xFF) == 1 ? reader.ReadUInt16() : reader.ReadUInt32();
        var header = length <= LongestHeader ? Encoding.Latin1.GetString(reader.ReadBytes((int)length)) : "";
        if (header.Length < length || Shape().Match(header) is not { Success: true } shape)
        {
            throw CaptureFormatException.Damaged("its header cannot be read");
        }

        var type = Descriptor().Match(header) is { Success: true } match
            ? new SampleType(match.Groups[2].Value[0] is 'b' ? 'u' : match.Groups[2].Value[0], int.Parse(match.Groups[3].Value, CultureInfo.InvariantCulture), match.Groups[1].Value == ">")
            : null;
        var sizes = shape.Groups[1].Captures.Select(size => double.Parse(size.Value, CultureInfo.InvariantCulture)).Where(size => size != 1).DefaultIfEmpty(1).ToList();
        if (type is not { IsKnown: true } || sizes.Count > 2 || (sizes.Count == 2 && sizes.Min() > TableReader.MostColumns))
        {
            throw new CaptureFormatException("it is not an array of plain numbers in one or two dimensions", $"Save a numeric array with at most {TableReader.MostColumns} channels.");
        }

        // The last index runs fastest, or in Fortran order the first.
        var (slow, fast) = sizes is [var rows, var columns] ? (header.Contains("True", StringComparison.Ordinal) ? (columns, rows) : (rows, columns)) : (sizes[0], 1);
        var channels = slow * fast == 0 ? []
            : fast <= slow ? type.Read(reader.BaseStream, (long)slow, (int)fast)
            : ReadRows(reader.BaseStream, type, (int)slow, fast);
        return new CaptureFile("npy", ColumnRoles.Channels(channels, [.. channels.Select(_ => new Heading(null, null))]));
    }

    [GeneratedRegex(@"'descr':\s*'([<>|=]?)([biufc])(\d{1,2})'")]
    private static partial Regex Descriptor();

    [GeneratedRegex(@"'shape':\s*\((?:\s*([0-9]{1,30})L?\s*(?:,|(?=\))))*\s*\)")]
    private static partial Regex Shape();

    private static double[][] ReadRows(Stream file, SampleType type, int rows, double length)
    {
        ReadOptions.RequireRoomFor(Math.Min(rows * length, (double)file.Length / type.Size));
        return [.. Enumerable.Range(0, rows).Select(_ => type.Read(file, (long)length, 1)[0])];
    }
}
