using System.Text;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa;

namespace BenchAuto.Engine.Hardware;

/// <summary>One instrument's part of a transcript, standing in for it. The commands must come as they were recorded. It keeps its place across reconnections.</summary>
internal sealed class Replay(string path, string instrument) : IChannel
{
    private ReadOnlyMemory<byte> reply;

    public bool HasEnd => false;

    private Queue<Entry> Entries => field ??= Load();

    /// <returns>Null unless the address is a transcript's.</returns>
    public static Replay? At(string address, string instrument) => Resource.Parse(address) is ReplayResource recorded ? new(recorded.Path, instrument) : null;

    public CodeRecord NextCodes()
    {
        while (Entries.TryDequeue(out var next))
        {
            if (next.Direction == '=')
            {
                return CodeRecord.Parse(next.Text);
            }
        }

        throw new BenchException($"{path} has no more codes from {instrument}.");
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation)
    {
        while (Entries.TryPeek(out var passed) && passed.Direction != '>')
        {
            Entries.Dequeue();
        }

        var sent = Transcript.Escape(message.Span);
        return !Entries.TryPeek(out var next) ? throw new BenchException($"{path} has no more for {instrument}, and the driver sent '{sent}'.")
            : next.Text == sent && Entries.TryDequeue(out _) ? default
            : throw new BenchException($"{path}:{next.Line} has '{next.Text}', but the driver sent '{sent}'. Replay it with the plan, options and version that recorded it.");
    }

    public ValueTask<(int Count, bool IsEnd)> ReadAsync(Memory<byte> buffer, TimeSpan patience, CancellationToken cancellation)
    {
        if (reply.IsEmpty)
        {
            // Where no reply was recorded, the link failed, and a remark says how.
            reply = Entries.TryPeek(out var next) && next.Direction == '<' ? Transcript.Unescape(Entries.Dequeue().Text)
                : throw new LinkException(next?.Direction == '#' ? $"in place of a reply, {path}:{next.Line} has: {next.Text}" : "no reply was recorded.");
        }

        var count = Math.Min(reply.Length, buffer.Length);
        reply[..count].CopyTo(buffer);
        reply = reply[count..];
        return new((count, false));
    }

    public ValueTask ClearAsync(CancellationToken cancellation) => default;

    public void Dispose() => reply = default;

    private Queue<Entry> Load()
    {
        try
        {
            return new(File.ReadLines(path, Encoding.UTF8).Select((line, index) => line.Split(' ', 4) is [_, var name, [var direction], var text] && name == instrument ? new Entry(index + 1, direction, text) : null).OfType<Entry>());
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new BenchException($"the transcript cannot be read: {failure.Message}", failure);
        }
    }

    private sealed record Entry(int Line, char Direction, string Text);
}
