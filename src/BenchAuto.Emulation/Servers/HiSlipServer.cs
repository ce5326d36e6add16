using System.Collections.Concurrent;
using System.Text;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Visa.HiSlip;

namespace BenchAuto.Emulation.Servers;

/// <summary>HiSLIP 1.0 in the synchronized mode, without locks or service requests.</summary>
internal sealed class HiSlipServer(IMessageEmulator emulator)
{
    private const byte BadInitialization = 3, UnknownType = 1;

    private readonly ConcurrentDictionary<uint, Session> sessions = [];
    private int opened;

    public async Task ServeAsync(Stream client, CancellationToken cancellation)
    {
        var first = await Header.ReadAsync(client, cancellation);
        var device = Encoding.ASCII.GetString(await first.ReadPayloadAsync(client, cancellation));
        if (first.Type == MessageType.AsyncInitialize && sessions.TryRemove(first.Parameter, out var known))
        {
            await new Header(MessageType.AsyncInitializeResponse, 0, Header.VendorId).SendAsync(client, [], cancellation);
            await ServeControlAsync(client, known, cancellation);
        }
        else if (first.Type == MessageType.Initialize && device.ToLowerInvariant() is "hislip0" or "")
        {
            var id = (uint)Interlocked.Increment(ref opened) & 0xFFFF;
            var session = sessions[id] = new Session();
            await new Header(MessageType.InitializeResponse, 0, (Header.Version << 16) | id).SendAsync(client, [], cancellation);
            await ServeDataAsync(client, session, cancellation);
        }

        await new Header(MessageType.FatalError, BadInitialization).SendAsync(client, "No such device or session"u8, cancellation);
    }

    private static async Task ServeControlAsync(Stream client, Session session, CancellationToken cancellation)
    {
        while (true)
        {
            var header = await Header.ReadAsync(client, cancellation);
            var payload = await header.ReadPayloadAsync(client, cancellation);
            var isSize = header.Type == MessageType.AsyncMaximumMessageSize;
            session.Room = isSize ? Header.RoomIn(payload) : session.Room;
            session.IsClearing |= header.Type == MessageType.AsyncDeviceClear;
            await (header.Type switch
            {
                MessageType.AsyncMaximumMessageSize or MessageType.AsyncStatusQuery or MessageType.AsyncRemoteLocalControl or MessageType.AsyncLockInfo or MessageType.AsyncLock => new Header(header.Type + 1),
                MessageType.AsyncDeviceClear => new Header(MessageType.AsyncDeviceClearAcknowledge),
                _ => new Header(MessageType.Error, UnknownType),
            }).SendAsync(client, isSize ? Header.SizePayload(Header.LargestMessage) : [], cancellation);
        }
    }

    private async Task ServeDataAsync(Stream client, Session session, CancellationToken cancellation)
    {
        var input = new MessageSession(emulator);
        while (true)
        {
            var header = await Header.ReadAsync(client, cancellation);
            var payload = await header.ReadPayloadAsync(client, cancellation);
            if (header.Type == MessageType.DeviceClearComplete)
            {
                input.Clear();
                session.IsClearing = false;
                await new Header(MessageType.DeviceClearAcknowledge).SendAsync(client, [], cancellation);
            }
            else if (header.Type is not (MessageType.Data or MessageType.DataEnd or MessageType.Trigger))
            {
                await new Header(MessageType.Error, UnknownType).SendAsync(client, [], cancellation);
            }
            else if (!session.IsClearing && input.Take(payload, header.Type == MessageType.DataEnd) is [.., var reply])
            {
                for (var sent = 0; sent < reply.Length; sent += session.Room)
                {
                    var size = Math.Min(session.Room, reply.Length - sent);
                    await new Header(sent + size == reply.Length ? MessageType.DataEnd : MessageType.Data, 0, header.Parameter).SendAsync(client, reply.AsSpan(sent, size), cancellation);
                }
            }
        }
    }

    private sealed class Session
    {
        public int Room { get; set; } = Header.LargestMessage - Header.Size;

        public bool IsClearing { get; set; }
    }
}
