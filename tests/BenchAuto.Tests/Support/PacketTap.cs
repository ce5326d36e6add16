using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using BenchAuto.Emulation.Servers;

namespace BenchAuto.Tests.Support;

/// <summary>A relay that keeps what passes as a pcap file of raw IP, which takes no privilege as capturing would.</summary>
internal sealed class PacketTap : IAsyncDisposable
{
    public const int ShownPort = 4880;

    private readonly LoopbackListener listener;
    private readonly List<byte> file = [.. Convert.FromHexString("a1b2c3d4" + "00020004" + "0000000000000000" + "00040000" + "00000065")];
    private readonly List<Task> relays = [];

    public PacketTap(int port) => listener = new LoopbackListener(0, (client, stop) =>
    {
        lock (file)
        {
            relays.Add(RelayAsync(client, port, 50000 + relays.Count, stop));
            return relays[^1];
        }
    });

    public int Port => listener.Port;

    public async Task<byte[]> ToPcapAsync()
    {
        await Task.WhenAll(relays);
        return [.. file];
    }

    public ValueTask DisposeAsync() => listener.DisposeAsync();

    private async Task RelayAsync(Stream client, int port, int shown, CancellationToken stop)
    {
        using var server = new TcpClient { NoDelay = true };
        await server.ConnectAsync(IPAddress.Loopback, port, stop);
        var (sent, ports) = (new uint[2], new[] { shown, ShownPort });
        async Task CopyAsync(Stream from, Stream to, int side)
        {
            for (var buffer = new byte[30_000]; await from.ReadAsync(buffer, stop) is > 0 and var count;)
            {
                lock (file)
                {
                    var head = Convert.FromHexString(new string('0', 32) + "4500000000004000400600007f0000017f000001" + new string('0', 24) + "5018ffff00000000");
                    foreach (var (at, value) in new[] { (4, file.Count % 1000000), (8, 40 + count), (12, 40 + count), (16, 0x45000000 + 40 + count), (36, (ports[side] << 16) | ports[1 - side]), (40, (int)sent[side]), (44, (int)sent[1 - side]) })
                    {
                        BinaryPrimitives.WriteInt32BigEndian(head.AsSpan(at), value);
                    }

                    file.AddRange([.. head, .. buffer[..count]]);
                    sent[side] += (uint)count;
                }

                await to.WriteAsync(buffer.AsMemory(0, count), stop);
            }
        }

        _ = CopyAsync(server.GetStream(), client, 1);
        await CopyAsync(client, server.GetStream(), 0).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
