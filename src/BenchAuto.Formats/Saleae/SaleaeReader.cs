using BenchAuto.Formats.Arrays;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Formats.Saleae;

/// <summary>Logic 2's binary export: a file for each channel, which is named only by the file.</summary>
internal sealed class SaleaeReader : ICaptureReader
{
    private const string Format = "saleae-binary";

    public static CaptureFile ReadFolder(string folder)
    {
        var files = Directory.GetFiles(folder, "digital_*.bin").Concat(Directory.GetFiles(folder, "analog_*.bin")).ToList();
        return files.Count > 0
            ? new CaptureFile(Format, [.. files.OrderBy(file => (Path.GetFileName(file)[0] == 'a', file.Length)).ThenBy(file => file, StringComparer.Ordinal).Select(ReadChannel)])
            : throw new CaptureFormatException("it is a folder, and not one that Logic 2 exported", "Name a file in it.");
    }

    public bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith(SaleaeBinary.Signature);

    public CaptureFile Read(string path, ReadOptions options) => new(Format, [ReadChannel(path)]);

    private static Channel ReadChannel(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        using var reader = new BinaryReader(File.OpenRead(path));
        var (_, version, type) = (reader.ReadUInt64(), reader.ReadInt32(), reader.ReadInt32());
        if (type != 1)
        {
            return new LogicChannel(name, SaleaeBinary.ReadDigital(path));
        }

        if (version != 0)
        {
            throw new CaptureFormatException($"it is an analog export of version {version}, and only version 0 is known", "Export it as CSV.");
        }

        var (_, rate, downsampling, count) = (reader.ReadDouble(), reader.ReadUInt64(), reader.ReadUInt64(), reader.ReadUInt64());
        return rate == 0 || downsampling == 0 || count == 0
            ? throw CaptureFormatException.Damaged("its header makes no sense")
            : new AnalogChannel(name, new SampleType('f', 4).Read(reader.BaseStream, long.CreateSaturating(count), 1)[0]) { Rate = (double)rate / downsampling, Unit = Unit.Volt };
    }
}
