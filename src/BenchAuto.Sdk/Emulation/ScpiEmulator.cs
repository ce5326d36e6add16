using System.Globalization;

namespace BenchAuto.Sdk.Emulation;

/// <summary>SCPI's grammar, error queue and common commands. A subclass adds its manual's command table.</summary>
public abstract class ScpiEmulator : IMessageEmulator
{
    private const int ErrorQueueLength = 20;

    private readonly List<(ScpiHeader Header, Func<ScpiCall, string?> Handle)> table = [];
    private readonly List<(int Code, string Text)> errors = [];
    private readonly int channels;
    private int eventEnable;

    protected ScpiEmulator(string identity, int channels = 1)
    {
        this.channels = channels;
        Query("*IDN?", _ => identity);
        Query("*OPC?", _ => "1");
        Command("*WAI", _ => { });
        Property("*ESE", call => eventEnable = (int)call.Number(0, 255), _ => $"+{eventEnable}");
        Command("*RST", _ => Reset());
        Command("*CLS", _ => errors.Clear());
        Query("*ESR?", _ => errors.Count == 0 ? "0" : errors[0].Code is <= -100 and > -200 ? "32" : "16");
        Query("SYSTem:ERRor[:NEXT]?", _ =>
        {
            var (code, text) = errors.Count > 0 ? errors[0] : (0, "No error");
            errors.RemoveRange(0, Math.Min(1, errors.Count));
            return FormatError(code, text);
        });
    }

    public string? Handle(string message)
    {
        var replies = new List<string>();
        string[] path = [];
        foreach (var unit in ScpiText.Split(message, ';').Where(unit => unit.Length > 0))
        {
            try
            {
                if (Execute(unit, ref path) is { } reply)
                {
                    replies.Add(reply);
                }
            }
            catch (ScpiException refusal)
            {
                QueueError(refusal.Code, refusal.Message);
            }
        }

        return replies.Count > 0 ? string.Join(';', replies) : null;
    }

    /// <summary>Returns to the state after <c>*RST</c>.</summary>
    protected abstract void Reset();

    /// <summary>Called after each accepted command, to put the new state on the bench.</summary>
    protected virtual void Apply()
    {
    }

    protected virtual string FormatError(int code, string text) => string.Create(CultureInfo.InvariantCulture, $"{code:+0;-0},\"{text}\"");

    /// <param name="pattern">As the manual prints it, with # for a channel number: <c>[SOURce#:]FREQuency</c>.</param>
    protected void Command(string pattern, Action<ScpiCall> handle)
    {
        string? Run(ScpiCall call)
        {
            handle(call);
            Apply();
            return null;
        }

        table.Add((new ScpiHeader(pattern), Run));
    }

    protected void Query(string pattern, Func<ScpiCall, string> answer) => table.Add((new ScpiHeader(pattern), answer));

    /// <summary>A command and its query.</summary>
    protected void Property(string pattern, Action<ScpiCall> handle, Func<ScpiCall, string> answer)
    {
        Command(pattern, handle);
        Query(pattern + "?", answer);
    }

    /// <summary>Data as a reply, with its length in so many digits.</summary>
    protected static string Block(ReadOnlySpan<byte> data, int digits) =>
        $"#{digits}{data.Length.ToString($"D{digits}", CultureInfo.InvariantCulture)}{System.Text.Encoding.Latin1.GetString(data)}";

    protected void QueueError(int code, string text)
    {
        if (errors.Count < ErrorQueueLength)
        {
            errors.Add((code, text));
        }
        else
        {
            errors[^1] = (-350, "Error queue overflow");
        }
    }

    // After a semicolon, a header without a leading colon continues from the previous command's parent.
    private string? Execute(string unit, ref string[] path)
    {
        var parts = unit.Split([' ', '\t'], 2);
        var isQuery = parts[0].EndsWith('?');
        string[] words = [.. parts[0][0] is ':' or '*' ? [] : path, .. parts[0].TrimStart(':').TrimEnd('?').Split(':')];
        path = parts[0][0] == '*' ? path : words[..^1];
        foreach (var (header, handle) in table)
        {
            if (header.IsQuery == isQuery && header.Match(words) is { } channel)
            {
                return channel >= 1 && channel <= channels
                    ? handle(new ScpiCall(channel, parts.Length > 1 ? ScpiText.Split(parts[1], ',') : []))
                    : throw new ScpiException(-114, "Header suffix out of range");
            }
        }

        throw new ScpiException(-113, "Undefined header");
    }
}
