using System.Numerics.Tensors;
using BenchAuto.Analysis.Fitting;

namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Finds glitches, and stretches where the noise is clearly above the rest of the record.</summary>
internal static class Bursts
{
    // Gaussian noise passes 7 deviations once in 4e11 samples.
    private const double GlitchDeviations = 7;

    /// <param name="noise">With zero mean.</param>
    /// <param name="fit">The tone that was taken out of it, if any.</param>
    public static Diagnosis? Find(ReadOnlySpan<double> noise, RecordFacts facts, SineFit? fit)
    {
        if (noise.Length < 256 || Scan(Whitened(noise), facts) is not { } found)
        {
            return null;
        }

        // Errors that come at the same phase of every cycle are the converter's, however unevenly they fall in time.
        return fit is null || Scan(Whitened(LevelByPhase(noise, fit)), facts) is not null ? found : null;
    }

    private static Diagnosis? Scan(double[] noise, RecordFacts facts)
    {
        var total = TensorPrimitives.SumOfSquares<double>(noise);
        for (var size = Math.Max(noise.Length / 8, 32); size >= 32; size /= 4)
        {
            var powers = Enumerable.Range(0, noise.Length / size).Select(block => TensorPrimitives.SumOfSquares<double>(noise.AsSpan(block * size, size)) / size).ToArray();
            var scatter = Math.Sqrt(2.0 / size);
            var quiet = powers.Order().ElementAt(powers.Length / 4) / (1 - 0.7 * scatter);
            var limit = quiet * Math.Max(2, 1 + 8 * scatter + 30.0 / size);
            var loudest = TensorPrimitives.IndexOfMax<double>(powers);
            if (powers[loudest] > limit && powers.Where(power => power > limit).Sum(power => power - quiet) * size > 0.015 * total)
            {
                return Glitches(noise, quiet, facts, most: 8) ?? Burst(noise, quiet, limit, loudest * size, size, facts);
            }
        }

        return Glitches(noise, total / noise.Length, facts, most: int.MaxValue);
    }

    private static Diagnosis? Glitches(double[] noise, double variance, RecordFacts facts, int most)
    {
        var limit = GlitchDeviations * Math.Sqrt(variance);
        var worst = TensorPrimitives.IndexOfMaxMagnitude<double>(noise);
        var spikes = Math.Abs(noise[worst]) > limit ? Array.FindAll(noise, value => Math.Abs(value) > limit) : [];
        var excess = TensorPrimitives.SumOfSquares<double>(noise) - variance * noise.Length;
        return spikes.Length == 0 || spikes.Length > most || (most < int.MaxValue && TensorPrimitives.SumOfSquares<double>(spikes) < excess / 2) ? null : Diagnosis.Of(
            "nonstationary",
            $"A glitch at sample {facts.FirstSample + worst} is {Math.Abs(noise[worst]) / Math.Sqrt(Math.Max(variance, double.Epsilon)):G3} times the rms noise{(spikes.Length > 1 ? $", and {spikes.Length - 1} more samples stand out" : "")}. Analyze a part without it, and check the data link.");
    }

    /// <summary>The burst is the stretch around the loud block over which the power exceeds a level between the two by most.</summary>
    private static Diagnosis Burst(double[] noise, double quiet, double limit, int block, int size, RecordFacts facts)
    {
        var level = Math.Sqrt(quiet * Math.Min(TensorPrimitives.SumOfSquares<double>(noise.AsSpan(block, size)) / size, 4 * limit));
        var (best, bestStart, bestEnd, sum, start) = (0.0, block, block + size, 0.0, 0);
        for (var i = 0; i < noise.Length; i++)
        {
            (sum, start) = sum > 0 ? (sum, start) : (0, i);
            sum += noise[i] * noise[i] - level;
            (best, bestStart, bestEnd) = sum > best ? (sum, start, i + 1) : (best, bestStart, bestEnd);
        }

        var loud = TensorPrimitives.SumOfSquares<double>(noise.AsSpan(bestStart..bestEnd)) / (bestEnd - bestStart);
        return Diagnosis.Of(
            "nonstationary",
            $"From sample {facts.FirstSample + bestStart} to {facts.FirstSample + bestEnd - 1} the noise is {Math.Min(Decibels.FromPower(loud / quiet), 300):0.0} dB above the rest of the record, and it counts in these figures. Skip that part.");
    }

    /// <summary>Hum and drift make the power of short blocks rise and fall; taking out what the last sample predicts removes them.</summary>
    private static double[] Whitened(ReadOnlySpan<double> noise)
    {
        var whitened = noise.ToArray();
        var correlation = TensorPrimitives.Dot(noise[1..], noise[..^1]) / TensorPrimitives.SumOfSquares(noise);
        if (Math.Abs(correlation) > 0.4)
        {
            TensorPrimitives.MultiplyAdd(noise[..^1], -correlation, noise[1..], whitened.AsSpan(1));
            whitened[0] = 0;
        }

        return whitened;
    }

    /// <summary>Divides each sample by the rms of the others at the same phase of the tone.</summary>
    private static double[] LevelByPhase(ReadOnlySpan<double> noise, SineFit fit)
    {
        var bins = Math.Clamp(noise.Length / 64, 8, 512);
        int Bin(int i) => (int)(fit.Frequency * i % 1 * bins);
        var (counts, squares) = (new int[bins], new double[bins]);
        for (var i = 0; i < noise.Length; i++)
        {
            counts[Bin(i)]++;
            squares[Bin(i)] += noise[i] * noise[i];
        }

        var leveled = new double[noise.Length];
        for (var i = 0; i < noise.Length; i++)
        {
            leveled[i] = noise[i] / Math.Sqrt((Math.Max(squares[Bin(i)] - noise[i] * noise[i], 0) + fit.NoiseVariance) / counts[Bin(i)]);
        }

        return leveled;
    }
}
