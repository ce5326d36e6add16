using System.Numerics.Tensors;

namespace BenchAuto.Analysis.Noise;

public static class Rms
{
    /// <summary>The standard deviation of a record. The uncertainty allows for its distribution and for correlation between samples.</summary>
    /// <exception cref="AnalysisException">The record is too short or holds something that is not a number.</exception>
    public static Estimate Of(ReadOnlySpan<double> samples)
    {
        Record.Require(samples, 16, "A noise figure");
        var squares = Record.Centered(samples);
        TensorPrimitives.Multiply<double>(squares, squares, squares);
        var variance = TensorPrimitives.Sum<double>(squares) / (samples.Length - 1);
        var rms = Math.Sqrt(variance);
        return Estimate.FromDeviation(rms, rms > 0 ? Math.Sqrt(VarianceOfMean(squares)) / (2 * rms) : 0);
    }

    /// <summary>The variance of a series' mean. Neighbors are averaged in pairs until they are independent. Overwrites the series.</summary>
    internal static double VarianceOfMean(Span<double> series)
    {
        TensorPrimitives.Subtract(series, Record.Mean(series), series);
        while (true)
        {
            var (count, sumOfSquares) = (series.Length, TensorPrimitives.SumOfSquares<double>(series));
            var correlation = sumOfSquares > 0 ? TensorPrimitives.Dot<double>(series[1..], series[..^1]) / sumOfSquares : 0;
            if (count < 32 || correlation < 3 / Math.Sqrt(count))
            {
                return sumOfSquares / (count * (count - 1.0)) * (1 + 2 * Math.Max(correlation, 0));
            }

            for (var i = 0; i < count / 2; i++)
            {
                series[i] = (series[2 * i] + series[2 * i + 1]) / 2;
            }

            series = series[..(count / 2)];
        }
    }
}
