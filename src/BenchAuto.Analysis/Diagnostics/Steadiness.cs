using BenchAuto.Analysis.Fitting;

namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Whether the tone and the noise are the same from the start of a record to its end, and if not, where they change.</summary>
internal static class Steadiness
{
    private const int MostBlocks = 32;

    public static Diagnosis? Check(ReadOnlySpan<double> samples, SineFit fit, RecordFacts facts)
    {
        // What is left of a record without noise is rounding, which grows with the phase.
        if (fit.NoiseVariance < 1e-20 * fit.Amplitude * fit.Amplitude)
        {
            return null;
        }

        return Wander(samples, fit, facts) ?? Bursts.Find(fit.Residual, facts, fit);
    }

    /// <summary>Fits the tone block by block, and asks how much of the residual its changes explain.</summary>
    private static Diagnosis? Wander(ReadOnlySpan<double> samples, SineFit fit, RecordFacts facts)
    {
        // Whole cycles, or whole beats with Nyquist, so that harmonics do not leak into a block's tone.
        var cycle = 1 / Math.Min(fit.Frequency, 0.5 - fit.Frequency);
        var size = (int)Math.Round(Math.Ceiling(Math.Max(fit.Length / (double)MostBlocks, 32) / cycle) * cycle);
        var count = size > 0 ? fit.Length / size : 0;
        if (count < 4)
        {
            return null;
        }

        var tone = fit.Solution.Terms[0];
        var changes = new System.Numerics.Complex[count];
        var scratch = new double[size];
        for (var block = 0; block < count; block++)
        {
            var local = new LeastSquares(size, [tone.Frequency], []);
            local.FitAmplitudes(fit.Residual.Slice(block * size, size), scratch);
            var (sin, cos) = tone.PhaseAt(block * size + (size - 1) / 2.0 - (fit.Length - 1) / 2.0);
            changes[block] = new System.Numerics.Complex(local.Terms[0].Cosine, -local.Terms[0].Sine) / (new System.Numerics.Complex(tone.Cosine, -tone.Sine) * new System.Numerics.Complex(cos, sin));
        }

        // A glitch or burst in one block also moves that block's tone, but by far less than its own energy.
        var explained = changes.Sum(change => change.Magnitude * change.Magnitude) * size * fit.Amplitude * fit.Amplitude / 2 / fit.Solution.SumOfSquares;
        if (explained < 0.08 + 8.0 * count / fit.Length)
        {
            return null;
        }

        var gains = Array.ConvertAll(changes, change => (1 + change).Magnitude);
        var turns = changes.Skip(1).Zip(changes, (next, last) => ((1 + next) / (1 + last)).Phase).ToArray();
        var usualTurn = turns.Order().ElementAt(turns.Length / 2);
        var (gainAt, gainStep) = LargestStep([.. gains.Skip(1).Zip(gains, (next, last) => Math.Log(next / last))]);
        var (phaseAt, phaseStep) = LargestStep(Array.ConvertAll(turns, turn => Math.IEEERemainder(turn - usualTurn, Math.Tau)));
        var jitter = turns.Select(turn => Math.Abs(turn - usualTurn)).Order().ElementAt(turns.Length / 2);
        if (Math.Abs(phaseStep) > Math.Abs(gainStep) && Math.Abs(phaseStep) > Math.Max(8 * jitter, Math.Min(fit.Frequency, 0.5 - fit.Frequency) * Math.PI))
        {
            return Diagnosis.Of(
                "dropped-samples",
                $"The tone's phase jumps by {double.RadiansToDegrees(phaseStep):0.##}° near sample {facts.FirstSample + Break(samples, fit, phaseAt, size)}, as when samples are lost or repeated. Analyze one side of it, and check the capture's link.");
        }

        return changes.Sum(change => change.Real * change.Real) > changes.Sum(change => change.Imaginary * change.Imaginary)
            ? Diagnosis.Of(
                "nonstationary",
                $"The tone's amplitude varies by {Decibels.FromAmplitude(gains.Max() / gains.Min()):G3} dB, most near sample {facts.FirstSample + Break(samples, fit, gainAt, size)}, and that counts as noise. Analyze a steady part.")
            : Diagnosis.Of(
                "nonstationary",
                $"The tone's phase wanders, most near sample {facts.FirstSample + Break(samples, fit, phaseAt, size)}, and that counts as noise. Lock the generator to the sample clock, or take a shorter record.");
    }

    /// <summary>A step inside a block is shared between the changes into and out of it.</summary>
    private static (int Block, double Size) LargestStep(double[] changes) => Enumerable.Range(0, changes.Length - 1)
        .Select(i => (Block: i + 1, Size: changes[i] + changes[i + 1])).MaxBy(step => Math.Abs(step.Size));

    /// <summary>Any sine obeys x[n] = 2·cos ω·x[n−1] − x[n−2], except at a break. Without a clear one, the block's middle.</summary>
    private static int Break(ReadOnlySpan<double> samples, SineFit fit, int block, int size)
    {
        var (start, end, factor) = (Math.Max(2, (block - 1) * size), Math.Min(samples.Length, (block + 2) * size), 2 * Math.Cos(Math.Tau * fit.Frequency));
        var (worst, largest, sum) = (0, 0.0, 0.0);
        for (var i = start; i < end; i++)
        {
            var miss = Math.Abs(samples[i] - factor * samples[i - 1] + samples[i - 2] - (2 - factor) * fit.Offset);
            (worst, largest, sum) = miss > largest ? (i, miss, sum + miss) : (worst, largest, sum + miss);
        }

        return largest > 7 * sum / (end - start) ? worst : block * size + size / 2;
    }
}
