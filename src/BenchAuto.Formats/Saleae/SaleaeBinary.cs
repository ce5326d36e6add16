using System.Runtime.InteropServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Saleae;

/// <summary>Logic 2's binary export of one digital channel: a header, then the time of each transition as a double.</summary>
public static class SaleaeBinary
{
    private const int Block = 8192;

    internal static ReadOnlySpan<byte> Signature => "<SALEAE>"u8;

    /// <summary>Reads the header. The edges are read from the file each time they are enumerated.</summary>
    /// <exception cref="CaptureFormatException">It is not such a file, or is cut short.</exception>
    public static LogicTrace ReadDigital(string path)
    {
        using var reader = new BinaryReader(File.OpenRead(path));
        var length = reader.BaseStream.Length;
        if (length < 44 || !reader.ReadBytes(8).AsSpan().SequenceEqual(Signature))
        {
            throw Damaged("it has no Saleae header");
        }

        var (version, type) = (reader.ReadInt32(), reader.ReadInt32());
        if (type != 0 || version is not (0 or 1))
        {
            throw Damaged($"it is of version {version} and type {type}, not a digital export of version 0 or 1");
        }

        // Version 1 holds one chunk for each unbroken stretch of the capture, and adds the sample rate.
        if (version == 1 && (length < 60 || reader.ReadUInt64() != 1))
        {
            throw new CaptureFormatException("it holds no capture, or one with gaps", "Export a time range that was recorded without a break.");
        }

        var initial = reader.ReadUInt32() != 0;
        reader.BaseStream.Position += version * sizeof(double);
        var (start, end, count) = (reader.ReadDouble(), reader.ReadDouble(), reader.ReadUInt64());
        var offset = reader.BaseStream.Position;
        return !(start <= end) || !double.IsFinite(end - start) ? throw Damaged("its begin and end make no sense")
            : count != (ulong)(length - offset) / sizeof(double)
            ? throw Damaged($"its header promises {count} transitions, but there is room for {(length - offset) / sizeof(double)}")
            : new LogicTrace(initial, start, end, Edges(path, offset, (long)count));
    }

    /// <summary>Writes version 0.</summary>
    public static void WriteDigital(string path, LogicTrace trace)
    {
        using var writer = new BinaryWriter(File.Create(path));
        writer.Write(Signature);
        writer.Write(0L);
        writer.Write(trace.InitialLevel ? 1 : 0);
        writer.Write(trace.Start);
        writer.Write(trace.End);
        var (countAt, count) = (writer.BaseStream.Position, 0L);
        writer.Write(count);
        foreach (var block in trace.Edges)
        {
            writer.Write(MemoryMarshal.AsBytes(block.Span));
            count += block.Length;
        }

        writer.BaseStream.Position = countAt;
        writer.Write(count);
    }

    private static IEnumerable<ReadOnlyMemory<double>> Edges(string path, long offset, long count)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0) { Position = offset };
        var times = new double[Block];
        var previous = double.NegativeInfinity;
        for (var done = 0L; done < count; done += Block)
        {
            var size = (int)Math.Min(Block, count - done);
            file.ReadExactly(MemoryMarshal.AsBytes(times.AsSpan(0, size)));
            for (var i = 0; i < size; i++)
            {
                previous = times[i] >= previous && times[i] < double.PositiveInfinity ? times[i] : throw Damaged($"transition {done + i} is out of order");
            }

            yield return times.AsMemory(0, size);
        }
    }

    private static CaptureFormatException Damaged(string message) => CaptureFormatException.Damaged(message);
}
