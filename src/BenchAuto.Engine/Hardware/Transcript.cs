using System.Diagnostics;
using System.Globalization;
using System.Text;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>Everything said to and by the instruments: seconds, instrument, direction and message, one to a line.</summary>
internal sealed class Transcript(TextWriter file) : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private bool hasFailed;

    /// <param name="direction">&gt; sent, &lt; received, # a remark.</param>
    public void Write(string instrument, char direction, string message)
    {
        var line = new StringBuilder().Append(CultureInfo.InvariantCulture, $"{Stopwatch.GetElapsedTime(started).TotalSeconds:F4} {instrument} {direction} ");
        foreach (var letter in message)
        {
            _ = letter switch
            {
                '\n' => line.Append(@"\n"),
                '\t' => line.Append(@"\t"),
                '\\' => line.Append(@"\\"),
                < ' ' or (> '~' and <= '\u00FF') when direction != '#' || letter < ' ' => line.Append(CultureInfo.InvariantCulture, $@"\x{(int)letter:x2}"),
                _ => line.Append(letter),
            };
        }

        Try(() => file.WriteLine(line));
    }

    public void Flush() => Try(file.Flush);

    public void Dispose() => Try(file.Dispose);

    public IConnection Record(string instrument, IConnection connection) => new Recorded(this, instrument, connection);

    // A full disk must not stand between the host and turning a source off.
    private void Try(Action write)
    {
        lock (gate)
        {
            try
            {
                if (!hasFailed)
                {
                    write();
                }
            }
            catch (Exception failure) when (failure is IOException or ObjectDisposedException)
            {
                hasFailed = true;
            }
        }
    }

    private sealed class Recorded(Transcript transcript, string instrument, IConnection inner) : IConnection
    {
        public ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation)
        {
            transcript.Write(instrument, '>', Encoding.Latin1.GetString(message.Span));
            return inner.WriteAsync(message, cancellation);
        }

        public async ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation)
        {
            var line = await inner.ReadLineAsync(busy, cancellation);
            transcript.Write(instrument, '<', line + "\n");
            return line;
        }

        public async ValueTask ReadExactlyAsync(Memory<byte> buffer, CancellationToken cancellation)
        {
            await inner.ReadExactlyAsync(buffer, cancellation);
            transcript.Write(instrument, '<', Encoding.Latin1.GetString(buffer.Span));
        }
    }
}
