using System.Buffers;
using System.Buffers.Binary;

namespace BenchAuto.Visa.Vxi11;

/// <summary>Builds an RPC record: big-endian words, behind the mark that frames it on TCP (RFC 4506 and 5531).</summary>
internal sealed class XdrWriter
{
    private readonly ArrayBufferWriter<byte> bytes = new();

    public XdrWriter() => Add(0);

    public XdrWriter Add(params ReadOnlySpan<uint> words)
    {
        foreach (var word in words)
        {
            BinaryPrimitives.WriteUInt32BigEndian(bytes.GetSpan(4), word);
            bytes.Advance(4);
        }

        return this;
    }

    public XdrWriter AddOpaque(ReadOnlySpan<byte> data)
    {
        Add((uint)data.Length);
        bytes.GetSpan(data.Length + 4);
        bytes.Write(data);
        bytes.Write("\0\0\0"u8[..(-data.Length & 3)]);
        return this;
    }

    public ValueTask SendAsync(Stream stream, CancellationToken cancellation)
    {
        BinaryPrimitives.WriteUInt32BigEndian(System.Runtime.InteropServices.MemoryMarshal.AsMemory(bytes.WrittenMemory).Span, XdrReader.LastFragment | (uint)(bytes.WrittenCount - 4));
        return stream.WriteAsync(bytes.WrittenMemory, cancellation);
    }
}

/// <summary>Reads a stream's RPC records, one at a time.</summary>
internal sealed class XdrReader(Stream stream)
{
    public const uint LastFragment = 1u << 31;

    private const int LongestRecord = 16 << 20;

    private readonly byte[] mark = new byte[4];
    private byte[] record = new byte[1024];
    private ReadOnlyMemory<byte> rest;

    public async ValueTask ReceiveAsync(CancellationToken cancellation)
    {
        var length = 0;
        for (var header = 0u; header < LastFragment;)
        {
            await stream.ReadExactlyAsync(mark, cancellation);
            header = BinaryPrimitives.ReadUInt32BigEndian(mark);
            var size = (header & ~LastFragment) is var stated && stated <= LongestRecord - length ? (int)stated : throw new InvalidDataException("What came is not an RPC record");
            Array.Resize(ref record, Math.Max(record.Length, length + size));
            await stream.ReadExactlyAsync(record.AsMemory(length, size), cancellation);
            length += size;
        }

        rest = record.AsMemory(0, length);
    }

    public uint Word() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);

    /// <summary>Valid until the next record is received.</summary>
    public ReadOnlyMemory<byte> Opaque()
    {
        var data = Take(Word());
        Take((uint)-data.Length & 3);
        return data;
    }

    /// <summary>Passes over a credential or verifier.</summary>
    public void SkipAuthentication()
    {
        Word();
        Opaque();
    }

    private ReadOnlyMemory<byte> Take(uint count)
    {
        var taken = count <= rest.Length ? rest[..(int)count] : throw new InvalidDataException("An RPC record is cut short");
        rest = rest[(int)count..];
        return taken;
    }
}
