using System.Net.Sockets;

namespace BenchAuto.Visa;

/// <summary>
/// A raw socket. Whatever is ready within a millisecond is done on the calling thread,
/// since the hand-overs between threads that asynchronous calls bring take longer than a quick exchange.
/// </summary>
internal sealed class SocketChannel(NetworkStream stream) : IChannel
{
    // A socket that polls as writable has room for this much.
    private const int ShortMessage = 1024;

    public bool HasEnd => false;

    public static async Task<NetworkStream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await Task.Factory.StartNew(() => socket.Connect(host, port), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).WaitAsync(cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (message.Length > ShortMessage || !stream.Socket.Poll(0, SelectMode.SelectWrite))
        {
            return stream.WriteAsync(message, cancellation);
        }

        stream.Write(message.Span);
        return default;
    }

    public async ValueTask<(int Count, bool IsEnd)> ReadAsync(Memory<byte> buffer, TimeSpan patience, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return (stream.Socket.Poll(TimeSpan.FromMilliseconds(1), SelectMode.SelectRead) ? stream.ReadAtLeast(buffer.Span, 1) : await stream.ReadAtLeastAsync(buffer, 1, cancellationToken: cancellation), false);
    }

    /// <summary>A raw socket has no such message. Being a new connection is its device clear.</summary>
    public ValueTask ClearAsync(CancellationToken cancellation) => default;

    public void Dispose() => stream.Dispose();
}
