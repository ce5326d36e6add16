using System.Text;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Visa.Vxi11;

namespace BenchAuto.Emulation.Servers;

/// <summary>VXI-11's core channel, and on the same port a portmapper that points at it. So on port 111 it is found as an instrument is.</summary>
internal sealed class Vxi11Server(IMessageEmulator emulator)
{
    private const uint Success = 0, UnknownProgram = 1, UnknownProcedure = 3;

    private int links;

    public int Port { get; set; }

    /// <summary>The maxRecvSize that it advertises and enforces.</summary>
    public uint LargestWrite { get; init; } = 1 << 14;

    public async Task ServeAsync(Stream client, CancellationToken cancellation)
    {
        var (call, open) = (new XdrReader(new BufferedStream(client)), new Dictionary<uint, Link>());
        while (true)
        {
            await call.ReceiveAsync(cancellation);
            var (exchange, _, _, program, version, procedure) = (call.Word(), call.Word(), call.Word(), call.Word(), call.Word(), (Procedure)call.Word());
            call.SkipAuthentication();
            call.SkipAuthentication();
            var reply = new XdrWriter().Add(exchange, 1, 0, 0, 0);
            _ = (program, procedure) switch
            {
                (not (Vxi11Protocol.Core or Vxi11Protocol.Portmapper), _) => reply.Add(UnknownProgram),
                (_, Procedure.Null) => reply.Add(Success),
                (Vxi11Protocol.Portmapper, Procedure.Find) => Locate(call.Word() == Vxi11Protocol.Core, version, reply.Add(Success)),
                (Vxi11Protocol.Portmapper, _) => reply.Add(UnknownProcedure),
                (_, Procedure.CreateLink) => Create(open, call, reply.Add(Success)),
                _ => await UseAsync(procedure, open, call, reply.Add(Success), cancellation),
            };
            await reply.SendAsync(client, cancellation);
        }
    }

    private static async ValueTask<XdrWriter> ReadAsync(Link link, XdrReader call, XdrWriter reply, CancellationToken cancellation)
    {
        var (most, patience, _, flags, terminator) = (call.Word(), call.Word(), call.Word(), call.Word(), (byte)call.Word());
        if (link.Output.IsEmpty)
        {
            await Task.Delay((int)Math.Min(patience, int.MaxValue), cancellation);
            return reply.Add((uint)DeviceError.Timeout, 0, 0);
        }

        var data = link.Output[..(int)Math.Min(Math.Min(most, 1 << 22), link.Output.Length)];
        var found = (flags & Vxi11Protocol.TerminatorFlag) == 0 ? -1 : data.Span.IndexOf(terminator);
        data = found < 0 ? data : data[..(found + 1)];
        link.Output = link.Output[data.Length..];
        var reason = (link.Output.IsEmpty ? Vxi11Protocol.EndReason : 0) | (found < 0 ? 0 : Vxi11Protocol.TerminatorReason) | (data.Length == most ? Vxi11Protocol.CountReason : 0);
        return reply.Add(0, reason).AddOpaque(data.Span);
    }

    // From version 3 on, the answer is an address with the port's two bytes at its end.
    private XdrWriter Locate(bool isCore, uint version, XdrWriter reply) =>
        version == 2 ? reply.Add(isCore ? (uint)Port : 0) : reply.AddOpaque(Encoding.ASCII.GetBytes(isCore ? $"127.0.0.1.{Port >> 8}.{Port & 0xFF}" : ""));

    private XdrWriter Create(Dictionary<uint, Link> open, XdrReader call, XdrWriter reply)
    {
        var (_, _, _, device) = (call.Word(), call.Word(), call.Word(), Encoding.ASCII.GetString(call.Opaque().Span));
        if (!device.Equals("inst0", StringComparison.OrdinalIgnoreCase))
        {
            return reply.Add((uint)DeviceError.NotAccessible, 0, 0, 0);
        }

        var id = (uint)Interlocked.Increment(ref links);
        open[id] = new Link(new MessageSession(emulator));
        return reply.Add(0, id, 0, LargestWrite);
    }

    private async ValueTask<XdrWriter> UseAsync(Procedure procedure, Dictionary<uint, Link> open, XdrReader call, XdrWriter reply, CancellationToken cancellation)
    {
        var id = call.Word();
        if (!open.TryGetValue(id, out var link))
        {
            return reply.Add((uint)DeviceError.InvalidLink).Add(new uint[procedure switch { Procedure.Read => 2, Procedure.Write or Procedure.ReadStatusByte => 1, _ => 0 }]);
        }

        switch (procedure)
        {
            case Procedure.Write:
                var (_, _, flags, data) = (call.Word(), call.Word(), call.Word(), call.Opaque());
                if (data.Length > LargestWrite)
                {
                    return reply.Add((uint)DeviceError.Parameter, 0);
                }

                // As IEEE 488.2 has it, a new command discards a reply that was not read.
                link.Output = link.Session.Take(data.Span, (flags & Vxi11Protocol.EndFlag) != 0).LastOrDefault();
                return reply.Add(0, (uint)data.Length);
            case Procedure.Read:
                return await ReadAsync(link, call, reply, cancellation);
            case Procedure.ReadStatusByte:
                return reply.Add(0, link.Output.IsEmpty ? 0u : 0x10);
            case Procedure.Clear:
                link.Session.Clear();
                link.Output = default;
                return reply.Add(0);
            default:
                return reply.Add(procedure is Procedure.Remote or Procedure.Local || (procedure == Procedure.DestroyLink && open.Remove(id)) ? 0 : (uint)DeviceError.NotSupported);
        }
    }

    private sealed record Link(MessageSession Session)
    {
        public ReadOnlyMemory<byte> Output { get; set; }
    }
}
