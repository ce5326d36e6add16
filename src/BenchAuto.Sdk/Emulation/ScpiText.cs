using System.Globalization;

namespace BenchAuto.Sdk.Emulation;

/// <summary>Cuts a message at its separators, which mean nothing within quotes, parentheses and blocks.</summary>
internal static class ScpiText
{
    public static List<string> Split(string text, char separator)
    {
        var parts = new List<string>();
        for (int start = 0, kept = 0, at = 0; at <= text.Length; at++)
        {
            if (at == text.Length || text[at] == separator)
            {
                // A block's last byte may look like a space.
                parts.Add((text[start..Math.Max(start, kept)] + text[Math.Max(start, kept)..at].TrimEnd()).TrimStart());
                start = at + 1;
            }
            else if (text[at] is '"' or '\'' or '(')
            {
                at = Math.Max(at, text.IndexOf(text[at] == '(' ? ')' : text[at], at + 1));
            }
            else if (BlockAt(text.AsSpan(at)) is var (head, length))
            {
                kept = (int)Math.Min(text.Length, (long)at + head + length);
                at = kept - 1;
            }
        }

        return parts;
    }

    public static (int Head, int Length)? BlockAt(ReadOnlySpan<char> text) =>
        text is ['#', >= '1' and <= '9' and var digit, ..] && text.Length >= 2 + digit - '0' && int.TryParse(text.Slice(2, digit - '0'), NumberStyles.None, null, out var length) ? (2 + digit - '0', length) : null;
}
