using BenchAuto.Analysis;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Measurements.Converter;

internal static class Readings
{
    /// <param name="whenHidden">Which side the truth is on, if the estimate is only a bound.</param>
    public static Reading Reads(this Metric metric, Estimate estimate, Bound whenHidden = Bound.AtMost) =>
        metric.Reads(estimate.Value, estimate.Uncertainty) with { Bound = estimate.IsBound ? whenHidden : Bound.Estimate };
}
