using System.Globalization;
using System.Text;

namespace BenchAuto.Sdk.Instruments;

/// <summary>Line-by-line talk with a SCPI or TSP instrument, with its error queue checked after every command.</summary>
/// <param name="errorQuery">Answered by the oldest error, its number first; null if there is no such queue.</param>
public sealed class Conversation(IConnection connection, string? errorQuery = "SYST:ERR?")
{
    private const int LongestErrorQueue = 32;
    private const int Mark = 60;

    // SCPI's infinity is 9.9E+37 and its NaN 9.91E+37.
    private const double Sentinel = 9e37;

    /// <summary>Reads the identity, and refuses an instrument that is none of these models.</summary>
    public async Task<string> IdentifyAsync(IReadOnlyList<string> models, CancellationToken cancellation)
    {
        var identity = await connection.RepeatableAsync((_, token) => SynchronizeAsync(token), cancellation);
        return identity.Split(',') is [_, var model, ..] && models.Any(known => model.Contains(known, StringComparison.OrdinalIgnoreCase))
            ? identity
            : throw new BenchException($"it says it is '{identity}', not a {string.Join(" or ", models)}. Check the address and the driver in the bench file.");
    }

    /// <summary>Leaves a mark in the event enable register, which <c>*RST</c> keeps and a loss of power clears.</summary>
    public Task MarkAsync(CancellationToken cancellation) => CommandAsync($"*ESE {Mark}", cancellation);

    public async Task<bool> HasLostMarkAsync(CancellationToken cancellation) => await AskAsync($"*ESE?", reply => Number(reply) is >= 0 and var mark ? mark : (double?)null, cancellation) != Mark;

    /// <summary>Sends a command without looking at the error queue.</summary>
    public Task SendAsync(FormattableString command, CancellationToken cancellation) => connection.WriteAsync((byte[])[.. Encode(command), (byte)'\n'], cancellation).AsTask();

    /// <summary>Sends a command whose last parameter is a block of data, and looks at the error queue.</summary>
    /// <param name="command">Up to and including the space or comma before the block.</param>
    public async Task UploadAsync(FormattableString command, byte[] data, CancellationToken cancellation)
    {
        await connection.WriteAsync((byte[])[.. Encode(command), .. Encode($"#{$"{data.Length}".Length}{data.Length}"), .. data, (byte)'\n'], cancellation);
        await RequireNoErrorAsync(command, cancellation);
    }

    /// <summary>Reads a block, which must be of the stated length.</summary>
    public async Task<byte[]> DownloadAsync(FormattableString query, int length, CancellationToken cancellation)
    {
        await SendAsync(query, cancellation);
        var data = await connection.ReadBlockAsync(TimeSpan.FromSeconds(length / 1e6), cancellation);
        return data.Length == length ? data : throw new LinkException($"'{FormattableString.Invariant(query)}' gave {data.Length} of {length} bytes.");
    }

    /// <exception cref="BenchException">The instrument queued an error.</exception>
    public async Task CommandAsync(FormattableString command, CancellationToken cancellation)
    {
        await SendAsync(command, cancellation);
        await RequireNoErrorAsync(command, cancellation);
    }

    /// <summary>Each on a line of its own, which every instrument takes, and checked before the next is sent.</summary>
    public async Task CommandsAsync(IEnumerable<FormattableString> commands, CancellationToken cancellation)
    {
        foreach (var command in commands)
        {
            await CommandAsync(command, cancellation);
        }
    }

    /// <param name="busy">How long the instrument needs before it can answer.</param>
    public async Task<string> QueryAsync(FormattableString query, CancellationToken cancellation, TimeSpan busy = default)
    {
        await SendAsync(query, cancellation);
        return (await connection.ReadLineAsync(busy, cancellation)).Trim();
    }

    /// <summary>Reads exactly <paramref name="count"/> numbers. An overflow sentinel is an error, never a value.</summary>
    public async Task<double[]> NumbersAsync(FormattableString query, int count, CancellationToken cancellation, TimeSpan busy = default)
    {
        var reply = await QueryAsync(query, cancellation, busy);
        var numbers = Array.ConvertAll(reply.Split([',', ';', '\t']), Number);
        if (numbers.Length != count || numbers.Any(double.IsNaN))
        {
            throw Unexpected(query, reply);
        }

        return numbers.Any(number => Math.Abs(number) >= Sentinel)
            ? throw new BenchException($"'{FormattableString.Invariant(query)}' is out of range: the instrument answered {reply}.")
            : numbers;
    }

    /// <summary>Reads a state. The query must change nothing, since it may be repeated.</summary>
    public Task<bool> FlagAsync(FormattableString query, CancellationToken cancellation) => AskAsync<bool>(
        query,
        reply => (reply.ToUpperInvariant(), Number(reply)) switch { ("ON" or "TRUE", _) or (_, 1) => true, ("OFF" or "FALSE", _) or (_, 0) => false, _ => null },
        cancellation);

    /// <summary>Reads a setting back, and fails unless it is within a fraction of the value, plus an allowance for rounding.</summary>
    public async Task ConfirmAsync(FormattableString query, double expected, CancellationToken cancellation, double fraction = 1e-4, double rounding = 0)
    {
        var reply = await AskAsync(query, text => Number(text) is var number && !double.IsNaN(number) ? number : (double?)null, cancellation);
        if (!(Math.Abs(reply - expected) <= fraction * Math.Abs(expected) + rounding))
        {
            throw new BenchException(FormattableString.Invariant($"'{FormattableString.Invariant(query)}' reads back {reply}, but {expected} was set."));
        }
    }

    /// <summary>Empties the error queue. Only the number counts, since the text for "no error" differs between models.</summary>
    public async Task<IReadOnlyList<string>> ReadErrorsAsync(CancellationToken cancellation)
    {
        var errors = new List<string>();
        while (errorQuery is not null && errors.Count < LongestErrorQueue)
        {
            var reply = await QueryAsync($"{errorQuery}", cancellation);
            var code = Number(reply.Split([',', '\t'])[0]);
            if (code == 0)
            {
                break;
            }

            errors.Add(double.IsNaN(code) ? throw Unexpected($"{errorQuery}", reply) : reply.Replace('\t', ' '));
        }

        return errors;
    }

    private async Task RequireNoErrorAsync(FormattableString command, CancellationToken cancellation)
    {
        if (await ReadErrorsAsync(cancellation) is [_, ..] errors)
        {
            throw new BenchException($"it refused '{FormattableString.Invariant(command)}': {string.Join("; ", errors)}");
        }
    }

    private Task<T> AskAsync<T>(FormattableString query, Func<string, T?> read, CancellationToken cancellation)
        where T : struct => connection.RepeatableAsync(
            async (isAgain, token) =>
            {
                await (isAgain ? SynchronizeAsync(token) : Task.CompletedTask);
                var reply = await QueryAsync(query, token);
                return read(reply) ?? throw Unexpected(query, reply);
            },
            cancellation);

    /// <summary>Some instruments hand a new connection the replies that an old one never read, so those are passed over up to the identity.</summary>
    private async Task<string> SynchronizeAsync(CancellationToken cancellation)
    {
        var reply = await QueryAsync($"*IDN?", cancellation);
        for (var stale = 0; !(reply is [>= 'A' and <= 'z', ..] && reply.Count(letter => letter == ',') >= 2); stale++)
        {
            reply = stale < 4 && reply is [] or [< '\u007F', ..] ? (await connection.ReadLineAsync(TimeSpan.Zero, cancellation)).Trim() : throw Unexpected($"*IDN?", reply);
        }

        return reply;
    }

    private static byte[] Encode(FormattableString command) => FormattableString.Invariant(command) is var text && !text.AsSpan().ContainsAnyExceptInRange(' ', '~')
        ? Encoding.ASCII.GetBytes(text)
        : throw new ArgumentException("A command is one line of printable ASCII.", nameof(command));

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    private static LinkException Unexpected(FormattableString query, string reply) =>
        new($"'{FormattableString.Invariant(query)}' got the unexpected answer '{(reply.Length > 80 ? reply[..80] + "…" : reply)}'.");
}
