using System.Text;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa;
using Polly;
using Polly.Retry;

namespace BenchAuto.Engine.Hardware;

/// <summary>What a driver talks through: a transport whose traffic is recorded, and which is opened anew to repeat a harmless exchange.</summary>
internal sealed class RecoveringConnection(string instrument, Func<CancellationToken, Task<Transport>> open, Transcript transcript) : IConnection, IDisposable
{
    private static readonly ResiliencePipeline Once = new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions { MaxRetryAttempts = 1, Delay = TimeSpan.Zero, ShouldHandle = new PredicateBuilder().Handle<LinkException>() }).Build();

    private Transport? transport;
    private bool isClosed;

    private Transport Link => isClosed || transport is null ? throw new BenchException("the connection was closed.") : transport;

    public async Task OpenAsync(CancellationToken cancellation)
    {
        transport?.Dispose();
        transport = isClosed ? null : await open(cancellation);
        if (isClosed)
        {
            Dispose();
        }
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation)
    {
        transcript.Write(instrument, '>', message.Span);
        return Link.WriteAsync(message, cancellation);
    }

    public async ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation)
    {
        var line = await Link.ReadLineAsync(busy, cancellation);
        transcript.Write(instrument, '<', Encoding.Latin1.GetBytes(line + "\n"));
        return line;
    }

    public async ValueTask ReadExactlyAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        await Link.ReadExactlyAsync(buffer, cancellation);
        transcript.Write(instrument, '<', buffer.Span);
    }

    public async ValueTask<byte[]> ReadBlockAsync(TimeSpan busy, CancellationToken cancellation)
    {
        var data = await Link.ReadBlockAsync(busy, cancellation);
        transcript.Write(instrument, '<', data.Length > Transcript.LongestMessage ? data : [.. Encoding.ASCII.GetBytes($"#9{data.Length:D9}"), .. data, (byte)'\n']);
        return data;
    }

    public async Task<T> RepeatableAsync<T>(Func<bool, CancellationToken, Task<T>> exchange, CancellationToken cancellation)
    {
        LinkException? earlier = null;
        return await Once.ExecuteAsync(
            async token =>
            {
                if (earlier is not null)
                {
                    transcript.Report(instrument, "retry", $"{instrument}: {earlier.Message} Asking again on a new connection.");
                    await OpenAsync(token);
                }

                try
                {
                    return await exchange(earlier is not null, token);
                }
                catch (LinkException failure)
                {
                    earlier = failure;
                    throw;
                }
            },
            cancellation);
    }

    /// <summary>For good: a driver that was given up on may wake later, and must find nothing to send through.</summary>
    public void Dispose()
    {
        isClosed = true;
        transport?.Dispose();
    }
}
