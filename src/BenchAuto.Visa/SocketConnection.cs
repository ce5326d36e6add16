using System.Net.Sockets;
using System.Text;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Visa;

/// <summary>A raw socket whose messages end in a line feed.</summary>
internal sealed class SocketConnection : ITransport
{
    private const int LongestLine = 64 << 20;

    private readonly Socket socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private readonly TimeSpan timeout;
    private byte[] buffer = new byte[4096];
    private int filled;
    private bool isBroken;

    private SocketConnection(TimeSpan timeout) => this.timeout = timeout;

    public static async Task<SocketConnection> OpenAsync(SocketAddress address, TimeSpan timeout, CancellationToken cancellation)
    {
        var connection = new SocketConnection(timeout);
        await connection.GuardAsync(TimeSpan.Zero, deadline => connection.socket.ConnectAsync(address.Host, address.Port, deadline), cancellation);
        return connection;
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation) => GuardAsync(
        TimeSpan.Zero,
        async deadline =>
        {
            while (!message.IsEmpty)
            {
                message = message[await socket.SendAsync(message, deadline)..];
            }
        },
        cancellation);

    public async ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation)
    {
        var end = -1;
        await GuardAsync(
            busy,
            async deadline =>
            {
                for (var searched = 0; (end = Array.IndexOf(buffer, (byte)'\n', searched, filled - searched)) < 0;)
                {
                    searched = filled;
                    await FillAsync(deadline);
                }
            },
            cancellation);
        var line = Encoding.Latin1.GetString(buffer, 0, end).TrimEnd('\r');
        Consume(end + 1);
        return line;
    }

    public async ValueTask ReadExactlyAsync(Memory<byte> into, CancellationToken cancellation)
    {
        await GuardAsync(
            TimeSpan.Zero,
            async deadline =>
            {
                while (filled < into.Length)
                {
                    await FillAsync(deadline);
                }
            },
            cancellation);
        buffer.AsMemory(0, into.Length).CopyTo(into);
        Consume(into.Length);
    }

    public void Dispose() => socket.Dispose();

    private void Consume(int count)
    {
        filled -= count;
        Array.Copy(buffer, count, buffer, 0, filled);
    }

    private async ValueTask FillAsync(CancellationToken deadline)
    {
        if (filled == buffer.Length)
        {
            Array.Resize(ref buffer, filled < LongestLine ? 2 * filled : throw new LinkException("its reply does not end."));
        }

        var count = await socket.ReceiveAsync(buffer.AsMemory(filled), deadline);
        filled += count > 0 ? count : throw new LinkException("it closed the connection.");
    }

    private async ValueTask GuardAsync(TimeSpan busy, Func<CancellationToken, ValueTask> call, CancellationToken cancellation)
    {
        if (isBroken)
        {
            throw new LinkException("the connection was lost earlier.");
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout + busy);
        isBroken = true;
        try
        {
            await call(deadline.Token);
            isBroken = false;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new LinkException(FormattableString.Invariant($"it did not answer within {(timeout + busy).TotalSeconds:0.#} s."));
        }
        catch (SocketException failure)
        {
            throw new LinkException($"{failure.Message}. Check that it is switched on and that the address is right.", failure);
        }
        finally
        {
            if (isBroken)
            {
                socket.Dispose();
            }
        }
    }
}
