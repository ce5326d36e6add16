using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace BenchAuto.Sdk.Quantities;

internal static class QuantityParser
{
    public static bool TryParse(string text, out Quantity quantity, [NotNullWhen(false)] out string? problem)
    {
        (quantity, problem) = (default, null);
        var trimmed = text.Trim().Replace('\u2212', '-');
        if (trimmed.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
            && uint.TryParse(trimmed.AsSpan(2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var hexadecimal))
        {
            quantity = new(hexadecimal, Unit.None);
            return true;
        }

        var length = NumberLength(trimmed);
        var number = trimmed[..length];
        if (number.Split(',') is [var whole, { Length: 3 }] && whole.TrimStart('-', '+') != "0")
        {
            problem = $"'{number}' could be {number.Replace(',', '.')} or {number.Replace(",", "", StringComparison.Ordinal)}: write one of those";
            return false;
        }

        if (!double.TryParse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            problem = $"'{text}' is not a number";
            return false;
        }

        var symbol = string.Concat(trimmed[length..].Where(c => !char.IsWhiteSpace(c)));
        if (!UnitSymbols.TryRead(symbol, out var unit, out var exponent, out var factor, out var unitProblem))
        {
            problem = unitProblem ?? "";
            return false;
        }

        quantity = new(Shift(value, exponent) * factor, unit);
        problem = double.IsFinite(quantity.Value) ? null : $"'{text}' is too large";
        return problem is null;
    }

    // Shifting the decimal exponent keeps "100 uA" equal to 1e-4, which multiplying by 1e-6 does not.
    private static double Shift(double value, int exponent)
    {
        if (exponent == 0 || !double.IsFinite(value))
        {
            return value;
        }

        var parts = value.ToString("E14", CultureInfo.InvariantCulture).Split('E');
        return double.Parse($"{parts[0]}E{(int.Parse(parts[1], CultureInfo.InvariantCulture) + exponent).ToString(CultureInfo.InvariantCulture)}", CultureInfo.InvariantCulture);
    }

    private static int NumberLength(string text)
    {
        var end = text.StartsWith('-') || text.StartsWith('+') ? 1 : 0;
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || text[end] is '.' or ','))
        {
            end++;
        }

        if (text.AsSpan(end) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            end += 2;
            while (end < text.Length && char.IsAsciiDigit(text[end]))
            {
                end++;
            }
        }

        return end;
    }
}
