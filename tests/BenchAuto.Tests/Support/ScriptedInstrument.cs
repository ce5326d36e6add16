using System.Text;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Tests.Support;

/// <summary>
/// Plays a transcript to a driver: each line is a command that must come, with <c>-> reply</c> if it is answered.
/// Error queries that the script does not list are answered with "no error". Binary data is scripted in hexadecimal.
/// </summary>
internal sealed class ScriptedInstrument(string script, string errorQuery = "SYST:ERR?", string noError = "+0,\"No error\"") : IInstrumentContext, IConnection
{
    private readonly Queue<string[]> expected = new(script.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(" -> ")));
    private readonly Queue<string> replies = new();

    public string Address => "scripted";

    public SettingValues Settings { get; init; } = SettingValues.Defaults;

    public TimeSpan Timeout => TimeSpan.FromSeconds(1);

    public IEnumerable<string> Unplayed => expected.Select(line => line[0]);

    public Task<IInstrument> ConnectAsync(string driver) => Repository.Plugin<IInstrumentPlugin>("instrument", driver).ConnectAsync(this, default);

    public Task<IConnection> OpenAsync(CancellationToken cancellation) => Task.FromResult<IConnection>(this);

    public async Task<ProgramResult> RunAsync(string program, IReadOnlyList<string> arguments, CancellationToken cancellation)
    {
        await WriteAsync(Encoding.Latin1.GetBytes(string.Join(' ', arguments.Prepend(program))), cancellation);
        return new ProgramResult(0, string.Join('\n', replies), "");
    }

    public ValueTask<byte[]> ReadBlockAsync(TimeSpan busy, CancellationToken cancellation) => new(Convert.FromHexString(replies.Dequeue()));

    public void Record(string request, string reply) => throw new NotSupportedException();

    public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation)
    {
        var sent = message.Span.Contains((byte)0) ? Convert.ToHexString(message.Span) : Encoding.Latin1.GetString(message.Span).TrimEnd('\n');
        if (sent == errorQuery && (!expected.TryPeek(out var next) || next[0] != sent))
        {
            replies.Enqueue(noError);
            return default;
        }

        Assert.That(sent, Is.EqualTo(expected.TryDequeue(out var line) ? line[0] : "nothing more"));
        Array.ForEach(line[1..], replies.Enqueue);
        return default;
    }

    public ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation) => new(replies.Dequeue());

    public ValueTask ReadExactlyAsync(Memory<byte> buffer, CancellationToken cancellation)
    {
        Convert.FromHexString(replies.Dequeue()).CopyTo(buffer);
        return default;
    }
}
