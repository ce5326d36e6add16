using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Common;

internal sealed record MeterRange(double FullScale, Accuracy Accuracy)
{
    /// <summary>The lowest range that holds the value, as autoranging picks it.</summary>
    public static MeterRange For(IReadOnlyList<MeterRange> ranges, double value) => ranges.FirstOrDefault(range => Math.Abs(value) <= range.FullScale * 1.01) ?? ranges[^1];

    /// <summary>The fraction of the range that the Series 2600's data sheet adds when integrating for less than a line cycle.</summary>
    public static double Derating(double lineCycles) => lineCycles switch { >= 1 => 0, >= 0.1 => 0.0001, >= 0.01 => 0.001, _ => 0.011 };
}
