namespace BenchAuto.Visa;

/// <summary>
/// A link to an instrument. Each call has a deadline. After any failed or abandoned call it refuses further ones,
/// since a late reply would otherwise be taken for the next answer.
/// </summary>
internal interface ITransport : IDisposable
{
    ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation);

    ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation);

    ValueTask ReadExactlyAsync(Memory<byte> buffer, CancellationToken cancellation);
}
