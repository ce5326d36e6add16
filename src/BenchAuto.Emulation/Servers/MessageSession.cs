using System.Globalization;
using System.Text;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Emulation.Servers;

/// <summary>One client's input buffer: it cuts what arrives into messages, and hands each to the emulator.</summary>
/// <param name="isSerial">Whether a CR ends a message too.</param>
internal sealed class MessageSession(IMessageEmulator emulator, bool isSerial = false)
{
    private const int LongestMessage = 64 << 20;

    private readonly List<byte> input = [];
    private long scanned;

    /// <summary>Serves a stream that has no END, until it closes. It has a thread of its own, as an emulator blocks while it measures.</summary>
    public Task ServeAsync(Stream client, CancellationToken cancellation) => Task.Factory.StartNew(
        () =>
        {
            using var closing = cancellation.Register(client.Dispose);
            for (var buffer = new byte[1 << 16]; client.Read(buffer) is > 0 and var count;)
            {
                Take(buffer.AsSpan(0, count), isEnd: false).ForEach(reply => client.Write(reply));
            }
        },
        cancellation,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    /// <returns>The replies, each with its terminator.</returns>
    public List<byte[]> Take(ReadOnlySpan<byte> bytes, bool isEnd)
    {
        input.AddRange(input.Count < LongestMessage ? bytes : throw new InvalidDataException("The message does not end."));
        var replies = new List<byte[]>();
        while ((FindEnd() ?? (isEnd && input.Count > 0 ? input.Count : null)) is { } end)
        {
            var message = Encoding.Latin1.GetString(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(input)[..end]);
            input.RemoveRange(0, Math.Min(end + 1, input.Count));
            scanned = 0;
            lock (emulator)
            {
                replies.AddRange(message.Length > 0 && emulator.Handle(message) is { } reply ? [Terminated(reply)] : []);
            }
        }

        return replies;
    }

    public void Clear()
    {
        input.Clear();
        scanned = 0;
    }

    private byte[] Terminated(string reply)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(reply.Length + 1);
        bytes[Encoding.Latin1.GetBytes(reply, bytes)] = (byte)(isSerial ? '\r' : '\n');
        return bytes;
    }

    /// <summary>The first terminator that is not within a block.</summary>
    private int? FindEnd()
    {
        var bytes = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(input);
        for (; scanned < bytes.Length; scanned++)
        {
            var rest = bytes[(int)scanned..];
            if (rest[0] == '\n' || (isSerial && rest[0] == '\r'))
            {
                return (int)scanned;
            }

            var digits = rest is [(byte)'#', >= (byte)'1' and <= (byte)'9' and var count, ..] ? count - '0' : 0;
            if (rest[0] == '#' && rest.Length < 2 + digits && !rest.Contains((byte)'\n'))
            {
                return null;
            }

            scanned += digits > 0 && rest.Length >= 2 + digits && int.TryParse(rest.Slice(2, digits), NumberStyles.None, null, out var length) ? 1L + digits + length : 0;
        }

        return null;
    }
}
