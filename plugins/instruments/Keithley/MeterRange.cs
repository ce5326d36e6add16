using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Keithley;

internal sealed record MeterRange(double FullScale, Accuracy Accuracy)
{
    /// <summary>The lowest range that holds the value, as autoranging picks it.</summary>
    public static MeterRange For(IReadOnlyList<MeterRange> ranges, double value) => ranges.FirstOrDefault(range => Math.Abs(value) <= range.FullScale * 1.01) ?? ranges[^1];
}
