using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Reference;

internal static class LoadLine
{
    /// <summary>Where a source with compliance and a load settle, seen at the load.</summary>
    /// <param name="series">Resistance between them.</param>
    /// <param name="current">The load's current at a voltage; it does not fall as the voltage rises.</param>
    public static OperatingPoint Solve(DcSource source, double series, Func<double, double> current)
    {
        var (volts, amperes) = source.IsCurrent ? (Math.CopySign(source.Limit, source.Level), source.Level) : (source.Level, Math.CopySign(source.Limit, source.Level));
        var held = series == 0 ? volts : Find(volts, at => at + series * current(at), volts);
        if (Math.Abs(current(held)) <= Math.Abs(amperes))
        {
            return new OperatingPoint(held, current(held), IsInCompliance: source.IsCurrent && source.Level != 0);
        }

        return new OperatingPoint(Find(held, current, amperes), amperes, IsInCompliance: !source.IsCurrent);
    }

    /// <summary>Bisects between 0 and <paramref name="end"/> for where a rising function reaches a value.</summary>
    private static double Find(double end, Func<double, double> function, double value)
    {
        var (low, high) = (Math.Min(0, end), Math.Max(0, end));
        for (var i = 0; i < 48; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = function(middle) < value ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
