using System.Numerics.Tensors;
using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;
using BenchAuto.Analysis.Tones;

namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Looks for what makes a tone's figures misleading. A good record gives nothing.</summary>
public static class ToneChecks
{
    private const int HighestHarmonicSought = 24;
    private const int MostPhases = 64;

    public static IReadOnlyList<Diagnosis> Of(ReadOnlySpan<double> samples, ToneAnalysis tone, RecordFacts? facts = null)
    {
        facts ??= new RecordFacts();

        // A simulated record without noise repeats whenever its tone does, which matters only if that leaves few phases.
        var isNoiseless = tone.Fit.NoiseVariance < 1e-20 * tone.Fit.Amplitude * tone.Fit.Amplitude || (tone.Fit.NoiseVariance is > 0.07 and < 0.09 && double.IsInteger(samples[1]));
        var repeating = CodeChecks.Repeating(samples, facts, longest: isNoiseless ? 512 : int.MaxValue);
        var (stuck, few) = (CodeChecks.StuckBits(samples, facts), FewCycles(tone));
        var hum = facts.Rate is { } rate && !isNoiseless && (few ?? repeating ?? stuck) is null ? Hum(tone, rate) : null;
        if (tone.Options.Band is not null)
        {
            return [.. new[] { repeating, stuck, few, hum }.OfType<Diagnosis>()];
        }

        if (CodeChecks.IsBitstream(samples))
        {
            return [new Diagnosis("bitstream", "The record has only two levels, and these figures count the noise up to Nyquist. For a modulator, give its oversampling ratio.")];
        }

        // Each of the later symptoms also follows from any earlier cause, and is then not reported again.
        var (clipping, second) = (Clipping(samples, tone.Fit, facts), SecondTone(tone, facts));
        var unsteady = few is null && second is null ? Steadiness.Check(samples, tone.Fit, facts) : null;
        var cause = unsteady ?? repeating ?? clipping ?? stuck ?? few ?? second;
        var symptom = cause is null ? HighHarmonics(tone) ?? (hum is null ? Disagreement(tone) : null) : null;
        return [.. new[] { repeating, clipping, stuck, few, second, unsteady, few is null ? Collision(tone) : null, clipping is null ? hum : null, symptom }.OfType<Diagnosis>()];
    }

    private static Diagnosis? FewCycles(ToneAnalysis tone)
    {
        // Over a band the figures come from the spectrum, whose lobes need more room than a fit does.
        var (cycles, needed) = (tone.Fit.Frequency * tone.Fit.Length, tone.Options.Band is null ? 5 : 12);
        var belowNyquist = tone.Fit.Length / 2.0 - cycles;
        return cycles < needed - 0.1 ? Diagnosis.Of("few-cycles", $"The record holds only {cycles:0.0#} cycles; with fewer than {needed}, distortion, offset and drift blur into the tone. Take a longer record.")
            : belowNyquist < 1 ? Diagnosis.Of("few-cycles", $"The tone is {belowNyquist:0.0#} bins from Nyquist, where its amplitude and phase cannot be told apart. Lower it, or take a longer record.")
            : null;
    }

    /// <summary>At a true peak the extreme value is met only where the tone is near it; a clipped one, all along the top.</summary>
    private static Diagnosis? Clipping(ReadOnlySpan<double> samples, SineFit fit, RecordFacts facts)
    {
        var (count, first, levels) = (0, samples.Length, new List<string>());
        foreach (var level in new[] { TensorPrimitives.Min(samples), TensorPrimitives.Max(samples) })
        {
            var (hits, low, high, step) = (0, double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity);
            for (var i = 0; i < samples.Length; i++)
            {
                if (samples[i] == level && fit.ToneAt(i) is var expected)
                {
                    (hits, low, high) = (hits + 1, Math.Min(low, expected), Math.Max(high, expected));
                }
                else if (Math.Abs(samples[i] - level) < step)
                {
                    step = Math.Abs(samples[i] - level);
                }
            }

            if (hits >= 6 && high - low > 1.5 * step + 4 * Math.Sqrt(fit.NoiseVariance))
            {
                (count, first) = (count + hits, Math.Min(first, samples.IndexOf(level)));
                levels.Add(FormattableString.Invariant($"{level + 0.0:G7}"));
            }
        }

        return count == 0 ? null : Diagnosis.Of(
            "clipping", $"{count} samples are clipped at {string.Join(" and ", levels)}, the first at sample {facts.FirstSample + first}. Lower the level or center it.");
    }

    private static Diagnosis? Collision(ToneAnalysis tone)
    {
        // Closer than this, two lobes merge into one spur.
        const double Bins = 3;
        var (frequency, length) = (tone.Fit.Frequency, tone.Fit.Length);
        var clashes = from order in Enumerable.Range(2, Math.Max(tone.Options.Harmonics - 1, 0))
                      from other in Enumerable.Range(0, order)
                      where Math.Abs(Spectrum.Fold(order * frequency) - Spectrum.Fold(other * frequency)) * length < Bins
                      select (Order: order, Other: other);
        if (clashes.FirstOrDefault() is not ( > 0, _) clash)
        {
            return null;
        }

        var period = Enumerable.Range(2, 2 * tone.Options.Harmonics).First(samples => Spectrum.Fold(samples * frequency) * length < Bins);
        var victim = clash.Other switch { 0 => "0 Hz", 1 => "the tone", _ => $"harmonic {clash.Other}" };
        return Diagnosis.Of(
            "harmonic-collision",
            $"The tone is at {Math.Round(period * frequency)}/{period} of the sample rate, so harmonic {clash.Order} folds onto {victim} and few codes are exercised. Move the frequency.");
    }

    private static Diagnosis? SecondTone(ToneAnalysis tone, RecordFacts facts)
    {
        var (figures, lobe) = (tone.Figures, tone.Spectrum.HalfLobe);
        return figures.Sfdr is { Value: < 10, IsBound: false } && !figures.Harmonics.Any(harmonic => Math.Abs(harmonic.Frequency - figures.SpurFrequency) < lobe)
            ? Diagnosis.Of("second-tone", $"Another tone, at {Where(figures.SpurFrequency, facts.Rate)}, is only {figures.Sfdr.Value:0.0} dB down, and counts as noise. For two tones, analyze as two-tone.")
            : null;
    }

    private static Diagnosis? HighHarmonics(ToneAnalysis tone)
    {
        var (fit, counted) = (tone.Fit, tone.Options.Harmonics);
        if (counted >= HighestHarmonicSought || fit.Length < 16 * HighestHarmonicSought || tone.Figures.Snr.Value > 200)
        {
            return null;
        }

        var higher = new LeastSquares(fit.Length, [fit.Solution.Terms[0].Frequency], Enumerable.Range(counted + 1, HighestHarmonicSought - counted).Select(order => (order, 0)));
        var left = higher.FitAmplitudes(fit.Residual, new double[fit.Length]);

        // Noise alone would lose its share of the unknowns, give or take.
        var gain = fit.Solution.SumOfSquares / left * (1 - 2.0 * higher.Unknowns / fit.Length);
        return gain < 1.26 ? null : Diagnosis.Of(
            "high-harmonics",
            $"Harmonics above order {counted}, the strongest of order {higher.Terms.Skip(1).MaxBy(term => term.Amplitude)?.First}, count as noise. Without those up to {HighestHarmonicSought}, SNR would be {tone.Figures.Snr.Value + Decibels.FromPower(gain):0.0} dB. Raise 'harmonics' to count them as distortion.");
    }

    private static Diagnosis? Hum(ToneAnalysis tone, double rate)
    {
        var (spectrum, figures) = (tone.Spectrum, tone.Figures);
        var busy = figures.Harmonics.Select(harmonic => harmonic.Frequency).Append(figures.Frequency.Value).ToList();
        var lines = Mains.Find(rate, spectrum.HalfLobe, (frequency, reach) =>
        {
            // A harmonic of a 10 Hz tone is not hum, wherever it falls.
            var peak = spectrum.Peak(frequency - reach, frequency + reach);
            var isOfTone = busy.Exists(other => Math.Abs(other - frequency) < spectrum.HalfLobe + reach)
                || (frequency > figures.Frequency.Value && Spectrum.Fold(peak.Frequency / figures.Frequency.Value) * figures.Frequency.Value < 1.0 / spectrum.RecordLength);
            return !isOfTone && new Line(frequency, peak.Power, spectrum.FloorNear(frequency)).StandsOut(1e6) ? peak.Power : 0;
        });
        return lines.Power == 0 ? null : Diagnosis.Of(
            "mains-hum", $"Hum from {lines.Frequency} Hz mains, at {Decibels.FromPower(2 * lines.Power / Math.Pow(figures.Amplitude.Value, 2)):0.0} dBc, counts as noise. Check grounds and shields.");
    }

    /// <summary>The window weighs the middle of the record and ignores slow drift, so on a steady record the two methods agree.</summary>
    private static Diagnosis? Disagreement(ToneAnalysis tone)
    {
        if (tone.CrossCheck is not { Sinad: var spectral } || !(Math.Abs(spectral.Value - tone.Figures.Sinad.Value) > Math.Max(0.25, 2.5 * spectral.Uncertainty)))
        {
            return null;
        }

        // Near a simple fraction of the rate the samples creep along a few phases, and the quantization error drifts with them.
        return Enumerable.Range(2, MostPhases - 1).FirstOrDefault(period => Spectrum.Fold(period * tone.Fit.Frequency) * tone.Fit.Length < 3) is > 0 and var phases
            ? Diagnosis.Of(
                "harmonic-collision",
                $"The tone is at {Math.Round(phases * tone.Fit.Frequency)}/{phases} of the sample rate, so few codes are exercised, and the quantization error is not the converter's usual one. Move the frequency.")
            : Diagnosis.Of(
                "nonstationary",
                $"The sine fit gives a SINAD of {tone.Figures.Sinad.Value:0.00} dB and the windowed spectrum {spectral.Value:0.00} dB, so the offset, amplitude or noise drifts across the whole record. Let the bench settle, or take a shorter record.");
    }

    private static string Where(double frequency, double? rate) => FormattableString.Invariant(rate is null ? (FormattableString)$"{frequency:G5} cycles per sample" : $"{frequency * rate:G6} Hz");
}
