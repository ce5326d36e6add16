using System.Text;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Emulation.Servers;

/// <summary>One emulator, listening on loopback.</summary>
internal sealed class EmulatorServer(Func<int, string> addressAt, int port, IAsyncDisposable listener) : IAsyncDisposable
{
    public int Port => port;

    /// <summary>As a bench file would give it.</summary>
    public string Address => addressAt(port);

    /// <summary>The address of a relay to it on another port.</summary>
    public string AddressAt(int other) => addressAt(other);

    public static async Task<EmulatorServer> StartAsync(IEmulator emulator, int port, CancellationToken cancellation)
    {
        switch (emulator)
        {
            case IServerEmulator server:
                return new EmulatorServer(at => $"127.0.0.1:{at}", await server.StartAsync(port, cancellation), server);
            case IStreamEmulator binary:
                var streams = new LoopbackListener(port, binary.ServeAsync);
                return new EmulatorServer(at => $"127.0.0.1:{at}", streams.Port, streams);
            default:
                var lines = new LoopbackListener(port, (client, stop) => ServeLinesAsync((IMessageEmulator)emulator, client, stop));
                return new EmulatorServer(at => $"TCPIP::127.0.0.1::{at}::SOCKET", lines.Port, lines);
        }
    }

    public ValueTask DisposeAsync() => listener.DisposeAsync();

    private static async Task ServeLinesAsync(IMessageEmulator emulator, Stream client, CancellationToken cancellation)
    {
        using var reader = new StreamReader(client, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        while (await reader.ReadLineAsync(cancellation) is { } message)
        {
            string? reply;
            lock (emulator)
            {
                reply = emulator.Handle(message);
            }

            if (reply is not null)
            {
                await client.WriteAsync(Encoding.Latin1.GetBytes(reply + "\n"), cancellation);
            }
        }
    }
}
