using System.Globalization;
using System.Text.RegularExpressions;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Formats.Tables;

/// <summary>How a column's cells are written.</summary>
internal enum Notation
{
    Decimal,
    Hexadecimal,
    Binary,

    /// <summary>Dates or times of day, read as seconds after the first.</summary>
    Clock,

    /// <summary>Real and imaginary part, or LTspice's (dB, degrees), read as magnitude.</summary>
    Complex,
}

/// <summary>Splits lines into cells and reads their numbers, never by the machine's culture.</summary>
/// <param name="Separator">A space stands for any run of blanks; a null character means one cell to a line.</param>
internal sealed partial record Cells(char Separator, char DecimalMark)
{
    // SCPI's overflow, which instruments also write into files.
    private const double Sentinel = 9e37;

    private DateTime? firstTime;

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty || (cell.Length <= 8 && !char.IsAsciiDigit(cell[^1]) && Missing().IsMatch(cell));

    public void Split(ReadOnlySpan<char> line, List<Range> cells)
    {
        cells.Clear();
        for (var at = 0; at <= line.Length;)
        {
            while (at < line.Length && (Separator == ' ' || line[at] != Separator) && line[at] is ' ' or '\t' or '\u00A0')
            {
                at++;
            }

            if (at == line.Length && Separator == ' ')
            {
                return;
            }

            // A quoted cell may hold the separator.
            var quoted = at < line.Length && line[at] == '"' ? line[(at + 1)..].IndexOf('"') + 2 : 0;
            var rest = line[(at + quoted)..];
            var length = Separator == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(Separator);
            var end = length < 0 ? line.Length : at + quoted + length;
            var cell = line[at..end].TrimEnd();
            var bare = quoted > 1 && cell[^1] == '"' ? cell[1..^1] : cell;
            var start = at + (bare.Length < cell.Length ? 1 : 0) + (bare.Length - bare.TrimStart().Length);
            cells.Add(start..(start + bare.Trim().Length));
            at = end + 1;
        }
    }

    public string[] Split(string line)
    {
        var cells = new List<Range>();
        Split(line, cells);
        return [.. cells.Select(cell => line[cell])];
    }

    public bool TryRead(ReadOnlySpan<char> cell, Notation notation, out double value)
    {
        value = notation switch
        {
            Notation.Decimal => Decimal(cell),
            Notation.Hexadecimal => ulong.TryParse(cell.TrimStart('h'), NumberStyles.AllowHexSpecifier, null, out var hexadecimal) ? hexadecimal : double.NaN,
            Notation.Binary => ulong.TryParse(cell, NumberStyles.AllowBinarySpecifier, null, out var binary) ? binary : double.NaN,
            Notation.Clock => Clock(cell),
            _ => Magnitude(cell),
        };
        value = Math.Abs(value) > Sentinel && Math.Abs(value) < 1e38 ? Math.CopySign(double.PositiveInfinity, value) : value;
        return !double.IsNaN(value);
    }

    [GeneratedRegex(@"^(-?nan|#?n/?a|null|none|-+|—|x|\?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^[-+]?\d{1,3}([., ]\d{3})+([.,]\d*)?$")]
    private static partial Regex Grouped();

    private double Decimal(ReadOnlySpan<char> cell)
    {
        if ((DecimalMark == '.' || !cell.Contains('.')) && double.TryParse(cell, NumberStyles.Float, DecimalMark == '.' ? NumberFormatInfo.InvariantInfo : Comma, out var plain))
        {
            return plain;
        }

        if (cell.Length is 0 or > 64)
        {
            return double.NaN;
        }

        // Whatever else spreadsheets, simulators and people make of a number.
        var text = cell.ToString().Replace('\u2212', '-').Replace('\u2013', '-').Trim('[', ']', '\'', '=', '"').Replace("'", "", StringComparison.Ordinal).Replace("’", "", StringComparison.Ordinal)
            .Replace('\u00A0', ' ').Replace('\u202F', ' ');
        text = string.Concat(text.Select(letter => letter is >= '\uFF0B' and <= '\uFF19' ? (char)(letter - 0xFEE0) : letter));
        text = text is ['(', .., ')'] ? "-" + text[1..^1] : text is [_, .., '-'] ? "-" + text[..^1] : text;
        if (text.Length == 0)
        {
            return double.NaN;
        }

        var grouping = DecimalMark == '.' ? "," : ".";
        text = Grouped().IsMatch(text) ? text.Replace(grouping, "", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal) : text;
        if (text.Contains(grouping, StringComparison.Ordinal))
        {
            return double.NaN;
        }

        text = text.Replace(',', '.');
        return text.TrimStart('+', '-').ToUpperInvariant() is "∞" or "INF" ? (text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : Quantity.TryParse(text, out var quantity, out _) ? quantity.Value
            : text is [.., >= '0' and <= '9', 'f' or 'p' or 'n' or 'u' or 'µ' or 'm' or 'k' or 'K' or 'M' or 'G'] && Quantity.TryParse(text + "Hz", out quantity, out _) ? quantity.Value
            : double.NaN;
    }

    private static NumberFormatInfo Comma { get; } = new() { NumberDecimalSeparator = "," };

    // The fraction is read apart, since nanoseconds are finer than a DateTime's tick.
    private double Clock(ReadOnlySpan<char> cell)
    {
        var colon = cell.IndexOf(':');
        if (colon < 1 || cell.Length > 48 || !char.IsAsciiDigit(cell[0]))
        {
            return double.NaN;
        }

        var mark = cell[colon..].IndexOfAny('.', ',') is >= 0 and var offset ? colon + offset : cell.Length;
        var digits = mark == cell.Length ? 0 : cell[(mark + 1)..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var count ? count : cell.Length - mark - 1;
        var whole = string.Concat(cell[..mark], cell[Math.Min(mark + 1 + digits, cell.Length)..]);
        return DateTime.TryParse(whole, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault, out var time)
            ? (time - (firstTime ??= time)).TotalSeconds + (digits > 0 ? double.Parse(cell.Slice(mark + 1, digits), CultureInfo.InvariantCulture) / Math.Pow(10, digits) : 0)
            : double.NaN;
    }

    private static double Magnitude(ReadOnlySpan<char> cell)
    {
        static double Part(ReadOnlySpan<char> text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var part) ? part : double.NaN;
        var inner = cell.Trim("()");
        var comma = inner.IndexOf(',');
        return comma < 0 ? double.NaN : inner[..comma].EndsWith("dB") ? Math.Pow(10, Part(inner[..(comma - 2)]) / 20) : double.Hypot(Part(inner[..comma]), Part(inner[(comma + 1)..]));
    }
}
