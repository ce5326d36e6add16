namespace BenchAuto.Sdk.Emulation;

/// <summary>A command as manuals print it: <c>[SOURce#:]VOLTage[:AMPLitude]</c>, where # takes a channel number.</summary>
internal sealed class ScpiHeader
{
    private readonly (string Long, string Short, bool IsOptional, bool IsNumbered)[] nodes;

    public ScpiHeader(string pattern)
    {
        IsQuery = pattern.EndsWith('?');
        nodes = [.. pattern.TrimEnd('?').Replace("[:", ":[", StringComparison.Ordinal).Replace(":]", "]:", StringComparison.Ordinal).Split(':')
            .Select(node => (node.Trim('[', ']', '#'), ShortForm(node.Trim('[', ']', '#')), node.StartsWith('['), node.Contains('#', StringComparison.Ordinal)))];
    }

    public bool IsQuery { get; }

    public static string ShortForm(string mnemonic) => string.Concat(mnemonic.Where(letter => !char.IsLower(letter)));

    public static bool IsFormOf(string word, string mnemonic) =>
        word.Equals(mnemonic, StringComparison.OrdinalIgnoreCase) || word.Equals(ShortForm(mnemonic), StringComparison.OrdinalIgnoreCase);

    /// <returns>The channel number, 1 if none was written; null if the words are another command.</returns>
    public int? Match(IReadOnlyList<string> words)
    {
        var (next, channel) = (0, 1);
        foreach (var node in nodes)
        {
            var word = next < words.Count ? words[next] : "";
            var stem = node.IsNumbered && word.Length > 0 && char.IsAsciiDigit(word[^1]) ? word[..^1] : word;
            if (stem.Equals(node.Short, StringComparison.OrdinalIgnoreCase) || stem.Equals(node.Long, StringComparison.OrdinalIgnoreCase))
            {
                channel = stem.Length < word.Length ? word[^1] - '0' : channel;
                next++;
            }
            else if (!node.IsOptional)
            {
                return null;
            }
        }

        return next == words.Count ? channel : null;
    }
}
