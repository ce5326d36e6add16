using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace BenchAuto.Emulation.Servers;

/// <summary>Accepts TCP clients on 127.0.0.1, and serves each until it leaves or the listener is disposed.</summary>
internal sealed class LoopbackListener : IAsyncDisposable
{
    private readonly TcpListener listener;
    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentDictionary<Task, bool> clients = new();
    private readonly Task accepting;

    /// <param name="port">0 for any that is free.</param>
    public LoopbackListener(int port, Func<Stream, CancellationToken, Task> serve)
    {
        listener = new TcpListener(IPAddress.Loopback, port);
        listener.Start();
        Port = ((IPEndPoint)listener.LocalEndpoint).Port;
        accepting = AcceptAsync(serve);
    }

    public int Port { get; }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        listener.Dispose();
        await Task.WhenAll(clients.Keys).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }

    private async Task AcceptAsync(Func<Stream, CancellationToken, Task> serve)
    {
        while (true)
        {
            var socket = await listener.AcceptSocketAsync(stop.Token);
            socket.NoDelay = true;

            // Whatever ends one client's session, from a reset to nonsense, only closes its connection.
            var client = Task.Run(async () =>
            {
                await using var stream = new NetworkStream(socket, ownsSocket: true);
                await serve(stream, stop.Token);
            });
            clients[client] = true;
            _ = client.ContinueWith(done => clients.TryRemove(done, out _), TaskScheduler.Default);
        }
    }
}
