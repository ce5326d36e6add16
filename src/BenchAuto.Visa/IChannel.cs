namespace BenchAuto.Visa;

/// <summary>One way of moving an instrument's bytes. <see cref="Transport"/> adds the deadlines, and finds lines and blocks.</summary>
internal interface IChannel : IDisposable
{
    /// <summary>Whether it marks the last byte of a message, as GPIB's END does.</summary>
    bool HasEnd { get; }

    /// <summary>Whether it is a serial line, on which terminators vary.</summary>
    bool IsSerial => false;

    ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation);

    /// <summary>Waits for at least one byte, or an END.</summary>
    /// <param name="patience">For a channel that must tell the far end, or a library, how long to wait.</param>
    ValueTask<(int Count, bool IsEnd)> ReadAsync(Memory<byte> buffer, TimeSpan patience, CancellationToken cancellation);

    /// <summary>Device clear: drops half-sent commands and unread replies. It changes no setting.</summary>
    ValueTask ClearAsync(CancellationToken cancellation);
}
