using MathNet.Numerics.Distributions;

namespace BenchAuto.Analysis.Noise;

public static class Mean
{
    /// <summary>The mean of repeated readings, with Student's interval. A single reading says nothing of its own scatter.</summary>
    /// <exception cref="AnalysisException">There are none, or one is not a number.</exception>
    public static Estimate Of(ReadOnlySpan<double> readings)
    {
        Record.Require(readings, 1, "A mean");
        var deviation = readings.Length > 1 && readings.ContainsAnyExcept(readings[0]) ? Math.Sqrt(Rms.VarianceOfMean(readings.ToArray())) : 0;
        return new Estimate(Record.Mean(readings), deviation > 0 ? deviation * StudentT.InvCDF(0, 1, readings.Length - 1, 0.975) : 0);
    }
}
