using System.Net;
using System.Net.Sockets;

namespace BenchAuto.Emulation.Faults;

/// <summary>Stands between a driver and an emulator's port, whatever the protocol, and spoils a reply when told to.</summary>
/// <param name="port">The emulator's, which a restart may change.</param>
/// <param name="lateBy">Longer than the driver waits.</param>
internal sealed class FaultyRelay(Func<int> port, Func<FaultKind?> next, Func<Task> restart, TimeSpan lateBy)
{
    public async Task ServeAsync(Stream client, CancellationToken cancellation)
    {
        using var upstream = new TcpClient { NoDelay = true };
        await upstream.ConnectAsync(IPAddress.Loopback, port(), cancellation);
        await Task.WhenAny(client.CopyToAsync(upstream.GetStream(), cancellation), ReplyAsync(upstream.GetStream(), client, cancellation));
    }

    private async Task ReplyAsync(Stream instrument, Stream client, CancellationToken cancellation)
    {
        var buffer = new byte[1 << 16];
        while (await instrument.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            var fault = next();
            if (fault is FaultKind.Drop or FaultKind.Reset)
            {
                await (fault == FaultKind.Reset ? restart() : Task.CompletedTask);
                return;
            }

            buffer[0] ^= (byte)(fault == FaultKind.Malformed ? 0xC0 : 0);
            await Task.Delay(fault == FaultKind.Late ? lateBy : TimeSpan.Zero, cancellation);
            await client.WriteAsync(buffer.AsMemory(0, fault switch { FaultKind.Stall => 0, FaultKind.Short => count / 2, _ => count }), cancellation);
            await Task.Delay(fault is FaultKind.Stall or FaultKind.Short ? Timeout.Infinite : 0, cancellation);
        }
    }
}
