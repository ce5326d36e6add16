using System.IO.Compression;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BenchAuto.Formats.Sigrok;

/// <summary>Finds a line's edges in a session's logic samples, while they are inflated.</summary>
/// <param name="width">Bytes in a sample.</param>
internal sealed class SigrokLogic(string path, IReadOnlyList<string> chunks, int width, double rate)
{
    private const int Block = 1 << 16;

    /// <summary>Fills the buffer from an offset again and again, giving each count, and checks the entry's length and checksum at its end.</summary>
    public static IEnumerable<int> Inflate(ZipArchiveEntry entry, byte[] buffer, int offset)
    {
        var (checksum, total) = (new Crc32(), 0L);
        using var stream = Guard(entry.Open);
        while (total <= entry.Length && Guard(() => stream.ReadAtLeast(buffer.AsSpan(offset), buffer.Length - offset, throwOnEndOfStream: false)) is > 0 and var count)
        {
            checksum.Append(buffer.AsSpan(offset, count));
            total += count;
            yield return count;
        }

        if (total != entry.Length || checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw CaptureFormatException.Damaged($"{CaptureFormatException.Quote(entry.FullName)} in it does not match its length or checksum");
        }
    }

    public byte[] FirstSample()
    {
        using var archive = ZipFile.OpenRead(path);
        var sample = new byte[width];
        return Entries(archive).SelectMany(entry => Inflate(entry, sample, 0)).FirstOrDefault() == width ? sample : throw CaptureFormatException.Damaged("it has no whole sample");
    }

    public IEnumerable<ReadOnlyMemory<double>> Edges(int bit)
    {
        using var archive = ZipFile.OpenRead(path);

        // The sample before each block is kept in front of it.
        var (bytes, times, position) = (new byte[width + Block], new double[Block + 1], 0L);
        FirstSample().CopyTo(bytes, 0);
        foreach (var count in Entries(archive).SelectMany(entry => Inflate(entry, bytes, width)))
        {
            yield return times.AsMemory(0, Scan(bytes.AsSpan(0, width + count), position, bit, times));
            position += count;
            bytes.AsSpan(count, width).CopyTo(bytes);
        }
    }

    private static T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is InvalidDataException or NotSupportedException or EndOfStreamException)
        {
            throw CaptureFormatException.Damaged(failure.Message);
        }
    }

    private IEnumerable<ZipArchiveEntry> Entries(ZipArchive archive) => chunks.Select(archive.GetEntry).OfType<ZipArchiveEntry>();

    /// <summary>Compares 32 bytes at a time with those one sample earlier.</summary>
    /// <param name="position">Of the block's first byte among all the samples' bytes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Scan(ReadOnlySpan<byte> bytes, long position, int bit, Span<double> times)
    {
        var (mask, lane, count) = ((byte)(1 << (bit % 8)), bit / 8, 0);
        var (first, skew) = Math.DivRem(position, width);
        for (var at = 0; at < bytes.Length - width; at += Vector256<byte>.Count)
        {
            var changed = 0u;
            if (at + width + Vector256<byte>.Count <= bytes.Length)
            {
                var difference = (Vector256.Create(bytes[at..]) ^ Vector256.Create(bytes[(at + width)..])) & Vector256.Create(mask);
                changed = ~Vector256.Equals(difference, Vector256<byte>.Zero).ExtractMostSignificantBits();
            }
            else
            {
                for (var i = at; i < bytes.Length - width; i++)
                {
                    changed |= ((bytes[i] ^ bytes[i + width]) & mask) == 0 ? 0 : 1u << (i - at);
                }
            }

            for (; changed != 0; changed &= changed - 1)
            {
                var index = (uint)(skew + at + BitOperations.TrailingZeroCount(changed));
                var (sample, inSample) = width == 1 ? (index, 0) : Math.DivRem(index, (uint)width);
                times[count] = (first + sample) / rate;
                count += inSample == lane ? 1 : 0;
            }
        }

        return count;
    }
}
