using System.Net.Sockets;

namespace BenchAuto.Visa;

internal sealed class SocketChannel(NetworkStream stream) : IChannel
{
    public bool HasEnd => false;

    public static async Task<NetworkStream> ConnectAsync(string host, int port, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(host, port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation) => stream.WriteAsync(message, cancellation);

    public async ValueTask<(int Count, bool IsEnd)> ReadAsync(Memory<byte> buffer, TimeSpan patience, CancellationToken cancellation) =>
        (await stream.ReadAtLeastAsync(buffer, 1, cancellationToken: cancellation), false);

    /// <summary>A raw socket has no such message. Being a new connection is its device clear.</summary>
    public ValueTask ClearAsync(CancellationToken cancellation) => default;

    public void Dispose() => stream.Dispose();
}
