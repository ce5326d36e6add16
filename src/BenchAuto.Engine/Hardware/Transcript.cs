using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BenchAuto.Engine.Hardware;

/// <summary>Everything said to and by the instruments: seconds, instrument, direction and message, one to a line.</summary>
/// <param name="report">Told the kind and text of whatever is worth keeping as an event of the run.</param>
internal sealed partial class Transcript(TextWriter file, Action<string, string>? report = null) : IDisposable
{
    /// <summary>Of a longer block, only the length is kept: the samples are in the run's captures.</summary>
    public const int LongestMessage = 1 << 16;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Lock gate = new();
    private bool hasFailed;

    /// <param name="direction">&gt; sent, &lt; received.</param>
    public void Write(string instrument, char direction, ReadOnlySpan<byte> message)
    {
        if (message.Length > LongestMessage)
        {
            Remark(instrument, $"{message.Length} bytes {(direction == '>' ? "sent" : "received")}");
        }
        else
        {
            Line(instrument, direction, Escape(message));
        }
    }

    public void Write(string instrument, CodeRecord codes) => Line(instrument, '=', codes.Format());

    public static byte[] Unescape(string text) => Encoding.Latin1.GetBytes(Escaped().Replace(text, found => found.Value[1] switch
    {
        'n' => "\n",
        't' => "\t",
        'x' => $"{(char)Convert.ToByte(found.Value[2..], 16)}",
        _ => @"\",
    }));

    public static string Escape(ReadOnlySpan<byte> message)
    {
        var text = new StringBuilder(message.Length + 2);
        foreach (var letter in message)
        {
            _ = letter switch
            {
                (byte)'\n' => text.Append(@"\n"),
                (byte)'\t' => text.Append(@"\t"),
                (byte)'\\' => text.Append(@"\\"),
                < (byte)' ' or > (byte)'~' => text.Append(CultureInfo.InvariantCulture, $@"\x{letter:x2}"),
                _ => text.Append((char)letter),
            };
        }

        return text.ToString();
    }

    public void Remark(string instrument, string text) => Line(instrument, '#', text.ReplaceLineEndings(" "));

    public void Report(string instrument, string kind, string text)
    {
        Remark(instrument, text);
        report?.Invoke(kind, text);
    }

    public void Flush() => Try(file.Flush);

    public void Dispose() => Try(file.Dispose);

    [GeneratedRegex(@"\\(x[0-9a-f]{2}|[nt\\])")]
    private static partial Regex Escaped();

    private void Line(string instrument, char direction, string text) =>
        Try(() => file.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Stopwatch.GetElapsedTime(started).TotalSeconds:F4} {instrument} {direction} {text}")));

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
}
