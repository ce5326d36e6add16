using System.Numerics.Tensors;

namespace BenchAuto.Analysis;

/// <summary>What every analysis demands of its samples.</summary>
internal static class Record
{
    public static void Require(ReadOnlySpan<double> samples, int shortest, string purpose)
    {
        if (samples.Length < shortest)
        {
            throw new AnalysisException($"{purpose} needs at least {shortest} samples; the record has {samples.Length}.");
        }

        // Sums of fourth powers must not overflow.
        if (TensorPrimitives.SumOfSquares(samples) < 1e120)
        {
            return;
        }

        var first = 0;
        while (first < samples.Length - 1 && Math.Abs(samples[first]) < 1e50)
        {
            first++;
        }

        throw new AnalysisException(FormattableString.Invariant($"Sample {first} is {samples[first]}, which is not a usable number."));
    }

    public static double Mean(ReadOnlySpan<double> samples) => TensorPrimitives.Sum(samples) / samples.Length;

    public static double[] Centered(ReadOnlySpan<double> samples)
    {
        var centered = GC.AllocateUninitializedArray<double>(samples.Length);
        TensorPrimitives.Subtract(samples, Mean(samples), centered);
        return centered;
    }
}
