using System.Text.RegularExpressions;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Formats.Tables;

/// <summary>What a table says about one column.</summary>
/// <param name="Scale">One of its units in SI, such as 0.001 s; null if it states none.</param>
internal sealed partial record Heading(string? Name, Quantity? Scale)
{
    public bool IsFrequency => Scale is { } scale ? scale.Unit == Unit.Hertz : Name is not null && FrequencyName().IsMatch(Name);

    public bool IsTime => Scale is { } scale ? scale.Unit == Unit.Second : Name is not null && TimeName().IsMatch(Name);

    /// <summary>Whether it is named as an axis, of whatever quantity.</summary>
    public bool IsAxis => IsTime || (Name is not null && AxisName().IsMatch(Name));

    /// <summary>From a name that may hold its unit, as in <c>Time (ms)</c>, and the cell under it.</summary>
    public static Heading Of(string? name, string? unit)
    {
        name = string.IsNullOrEmpty(name) ? null : name;
        if (name is not null && Probe().Match(name) is { Success: true } probe)
        {
            return new Heading(Regex.Replace(name, " Y$", ""), name.EndsWith(" X", StringComparison.Ordinal) ? null : new Quantity(1, probe.Value[0] is 'V' or 'v' ? Unit.Volt : Unit.Ampere));
        }

        var inName = name is null ? Match.Empty : UnitInName().Match(name);
        return ScaleOf(inName.Groups["unit"].Value) is { } scale
            ? new Heading(inName.Index > 0 ? name?[..inName.Index].Trim() : null, scale)
            : new Heading(name is null ? null : Regex.Replace(name, " Y$", ""), ScaleOf(unit));
    }

    /// <summary>Reads <c>Volt</c>, <c>(ms)</c> or <c>[mV]</c>; null for anything else.</summary>
    public static Quantity? ScaleOf(string? cell)
    {
        var text = cell?.Trim('(', ')', '[', ']', ' ') ?? "";
        text = text.ToLowerInvariant() switch
        {
            "volt" or "volts" => "V",
            "second" or "seconds" or "secs" => "s",
            "ampere" or "amperes" or "amp" or "amps" => "A",
            "watt" or "watts" => "W",

            // In a header that was put in capitals, mega would make no sense.
            "ms" or "mv" or "ma" => text.ToLowerInvariant(),
            _ => text,
        };
        return text.Length is > 0 and < 8 && !char.IsAsciiDigit(text[0]) && text is not ("h" or "F" or "f" or "a") && Quantity.TryParse("1 " + text, out var scale, out _) && scale.Unit.IsPhysical ? scale : null;
    }

    [GeneratedRegex(@"^([VvIi]|I[a-z]|V[TF]|I[TF])\(.*\)( [XY])?$")]
    private static partial Regex Probe();

    [GeneratedRegex(@"\s*[(\[](?<unit>[^()\[\]]+)[)\]]$|(\s*/\s*|_|\s+in\s+)(?<unit>[fpnuµm]?(s|V)|[pnuµm]A|[kM]?Hz)$|(?<=^CH\d)(?<unit>V)$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitInName();

    [GeneratedRegex(@"^(t|time(stamp)?|seconds?|zeit|temps|tiempo|tempo|tijd|x_value)$|^time\b", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^freq(\.|uency|uenz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex FrequencyName();

    [GeneratedRegex(@"^(x|x-axis|freq(\.|uency)?)$| X$", RegexOptions.IgnoreCase)]
    private static partial Regex AxisName();
}
