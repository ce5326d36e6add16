using System.Buffers.Binary;

namespace BenchAuto.Visa.HiSlip;

internal enum MessageType : byte
{
    Initialize = 0,
    InitializeResponse = 1,
    FatalError = 2,
    Error = 3,
    AsyncLock = 4,
    AsyncLockResponse = 5,
    Data = 6,
    DataEnd = 7,
    DeviceClearComplete = 8,
    DeviceClearAcknowledge = 9,
    AsyncRemoteLocalControl = 10,
    AsyncRemoteLocalResponse = 11,
    Trigger = 12,
    AsyncMaximumMessageSize = 15,
    AsyncMaximumMessageSizeResponse = 16,
    AsyncInitialize = 17,
    AsyncInitializeResponse = 18,
    AsyncDeviceClear = 19,
    AsyncStatusQuery = 21,
    AsyncStatusResponse = 22,
    AsyncDeviceClearAcknowledge = 23,
    AsyncLockInfo = 24,
    AsyncLockInfoResponse = 25,
}

/// <summary>The 16 bytes before each message of IVI-6.1.</summary>
internal readonly record struct Header(MessageType Type, byte Control = 0, uint Parameter = 0, long Length = 0)
{
    public const int Size = 16;
    public const uint Version = 0x0100;
    public const uint VendorId = ('B' << 8) | 'A';
    public const int LargestMessage = 1 << 20;

    public static async ValueTask<Header> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var bytes = new byte[Size];
        await stream.ReadExactlyAsync(bytes, cancellation);
        return bytes is [(byte)'H', (byte)'S', var type, var control, ..] && BinaryPrimitives.ReadInt64BigEndian(bytes.AsSpan(8)) is >= 0 and var length
            ? new Header((MessageType)type, control, BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(4)), length)
            : throw new InvalidDataException("What came is not a HiSLIP message");
    }

    public static byte[] SizePayload(long size)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(bytes, size);
        return bytes;
    }

    /// <summary>The room for data that the other side's stated size leaves, whether or not it counts the header.</summary>
    public static int RoomIn(byte[] sizePayload) => sizePayload.Length == 8
        ? (int)Math.Clamp(BinaryPrimitives.ReadUInt64BigEndian(sizePayload), 2 * Size, LargestMessage) - Size
        : throw new InvalidDataException("A HiSLIP size is not 8 bytes long");

    public async ValueTask<byte[]> ReadPayloadAsync(Stream stream, CancellationToken cancellation)
    {
        var payload = new byte[Length <= 16 * LargestMessage ? Length : throw new InvalidDataException("A HiSLIP message is too long")];
        await stream.ReadExactlyAsync(payload, cancellation);
        return payload;
    }

    public ValueTask SendAsync(Stream stream, ReadOnlySpan<byte> payload, CancellationToken cancellation)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(Size + payload.Length);
        (bytes[0], bytes[1], bytes[2], bytes[3]) = ((byte)'H', (byte)'S', (byte)Type, Control);
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), Parameter);
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(8), payload.Length);
        payload.CopyTo(bytes.AsSpan(Size));
        return stream.WriteAsync(bytes, cancellation);
    }
}
