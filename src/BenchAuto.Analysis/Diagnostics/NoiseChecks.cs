using System.Numerics.Tensors;
using BenchAuto.Analysis.Noise;

namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Looks for what makes a noise figure misleading. A good record gives nothing.</summary>
public static class NoiseChecks
{
    /// <param name="spectrum">The record's, if it is long enough to have one.</param>
    public static IReadOnlyList<Diagnosis> Of(ReadOnlySpan<double> samples, NoiseSpectrum? spectrum, RecordFacts? facts = null)
    {
        facts ??= new RecordFacts();
        var centered = Record.Centered(samples);
        var variance = TensorPrimitives.SumOfSquares<double>(centered) / samples.Length;
        if (!samples.ContainsAnyExcept(samples[0]))
        {
            return [new Diagnosis("constant", "Every sample is the same, so the noise is below what this record can show.")];
        }

        // Noise of less than a code makes rare steps to the next one, which are neither glitches nor repeats.
        var step = centered.Zip(centered.Skip(1), (one, next) => Math.Abs(next - one)).Where(change => change > 0).Min();
        var isResolved = variance > step * step / 4;
        var hum = spectrum is not null && facts.Rate is { } rate ? spectrum.Hum(rate) : default;
        var tone = hum.Rms < Math.Sqrt(variance / 2) && spectrum?.StrongestLine is { } line && line.Power > variance / 2 ? line : default;
        return [.. new[]
        {
            isResolved ? CodeChecks.Repeating(samples, facts) : null,
            CodeChecks.StuckBits(samples, facts),
            isResolved && tone.Power == 0 ? Bursts.Find(centered, facts, null) : null,
            hum.Rms * hum.Rms > variance / 1000 ? Diagnosis.Of("mains-hum", $"Hum from {hum.Frequency} Hz mains is {100 * hum.Rms * hum.Rms / variance:0.#}% of the noise power. Check grounds and shields.") : null,
            tone.Power > 0 ? Diagnosis.Of("tone", $"Most of the power is one tone, at {tone.Frequency * (facts.Rate ?? 1):G4} {(facts.Rate is null ? "cycles per sample" : "Hz")}, and it counts as noise. Remove the stimulus, or analyze as a tone.") : null,
        }.OfType<Diagnosis>()];
    }
}
