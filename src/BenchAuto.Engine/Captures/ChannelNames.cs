using System.Globalization;
using System.Text.RegularExpressions;
using BenchAuto.Engine.Input;
using BenchAuto.Formats;
using BenchAuto.Formats.Decoding;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Captures;

/// <summary>Finds the channel that a user means.</summary>
internal static partial class ChannelNames
{
    /// <summary>By name, by the end of a dotted name, or by number: the one in its name, or its place from 1 where names have none.</summary>
    public static T? Find<T>(IReadOnlyList<T> channels, string wanted)
        where T : Channel
    {
        var byName = channels.FirstOrDefault(channel => channel.Name == wanted) ?? channels.FirstOrDefault(channel => Names.Same(channel.Name, wanted))
            ?? channels.Where(channel => channel.Name.EndsWith("." + wanted, StringComparison.OrdinalIgnoreCase) || channel.Name.Equals($"v({wanted})", StringComparison.OrdinalIgnoreCase))
                .MinBy(channel => channel.Name.Length);
        if (byName is not null || !int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return byName;
        }

        var numbered = channels.Select(channel => (Channel: channel, Digits: Numbered().Match(channel.Name).Groups[1].Value)).Where(entry => entry.Digits.Length > 0).ToList();
        return numbered.Count > 0 ? numbered.Find(entry => int.Parse(entry.Digits, CultureInfo.InvariantCulture) == number).Channel : channels.ElementAtOrDefault(number - 1);
    }

    public static CaptureFormatException Unknown(IEnumerable<Channel> channels, string wanted) =>
        new($"it has no channel {Names.Quote(wanted)}", Names.Suggest(wanted, channels.Take(2000).Select(channel => channel.Name)));

    /// <summary>One digital line: a logic channel, a sampled one sliced at its middle, or a bit of a bus such as <c>data[3]</c>.</summary>
    public static LogicTrace Line(IReadOnlyList<Channel> channels, string wanted)
    {
        var found = Find(channels, wanted);
        if (found is null && Indexed().Match(wanted) is { Success: true } indexed && Find([.. channels.OfType<AnalogChannel>()], indexed.Groups[1].Value) is { } bus)
        {
            return Levels.Of(bus, Number(indexed.Groups[2]));
        }

        // A mixed-signal scope writes eight lines as one column, D7-D0.
        foreach (var pod in channels.OfType<AnalogChannel>().Where(_ => found is null && Numbered().IsMatch(wanted)))
        {
            if (Run().Match(pod.Name) is { Success: true } run && Number(Numbered().Match(wanted).Groups[1]) is var line && line <= Number(run.Groups[2]) && line >= Number(run.Groups[3]))
            {
                return Levels.Of(pod, line - Number(run.Groups[3]));
            }
        }

        return found switch { LogicChannel logic => logic.Trace, AnalogChannel sampled => Levels.Of(sampled), _ => throw Unknown(channels, wanted) };
    }

    /// <summary>A bus's lines, most significant first: a list with commas, a run such as <c>D7..D0</c>, or a channel of words.</summary>
    public static List<LogicTrace> Lines(IReadOnlyList<Channel> channels, string wanted, int? bits)
    {
        if (Find(channels, wanted) is AnalogChannel words && (words.Bits ?? bits ?? (Run().IsMatch(words.Name) ? 8 : 0)) is > 1 and var width)
        {
            return [.. Enumerable.Range(0, width).Reverse().Select(bit => Levels.Of(words, bit))];
        }

        static IEnumerable<string> Expand(string part) => Run().Match(part) is { Success: true } run && (Number(run.Groups[2]), Number(run.Groups[3])) is var (first, last)
            ? Enumerable.Range(0, Math.Min(Math.Abs(first - last) + 1, 65)).Select(i => $"{run.Groups[1].Value}{first + i * Math.Sign(last - first)}")
            : [part];
        return [.. wanted.Split(',', StringSplitOptions.TrimEntries).SelectMany(Expand).Select(name => Line(channels, name))];
    }

    private static int Number(Group digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?:ch|chan|channel|d|dio|a|digital|analog|ref\d_d)?[ _]?([0-9]{1,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();

    [GeneratedRegex(@"^(.+)\[([0-9]{1,2})\]$")]
    private static partial Regex Indexed();

    [GeneratedRegex(@"^(\D*)([0-9]{1,4})(?:\.\.|-)\1?([0-9]{1,4})$")]
    private static partial Regex Run();
}
