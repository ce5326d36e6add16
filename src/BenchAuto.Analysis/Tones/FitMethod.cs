using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>A tone's figures from a sine fit (IEEE 1241). All that is not tone or fitted harmonic is noise, spurs included.</summary>
internal static class FitMethod
{
    /// <param name="spectrum">The record's, if its lobes are apart and its leakage is low enough to find spurs by.</param>
    public static ToneFigures Figures(SineFit fit, Spectrum? spectrum, Func<Spectrum> residual)
    {
        var length = fit.Length;
        var floor = 2 * fit.NoiseVariance / length;
        var terms = fit.Solution.Terms.Skip(1).ToList();
        var carrier = new Line(fit.Frequency, fit.Solution.Terms[0].Power(length), floor);
        var harmonics = terms.ConvertAll(term => new Line(Spectrum.Fold(term.Frequency), term.Power(length), floor));

        // SINAD counts the distortion as it is in this record, part cycles included, less the noise fitted with it.
        var distortion = terms.Sum(one => terms.Sum(other => one.Overlap(other, length))) / length - floor * terms.Count;
        var error = Math.Max(fit.NoiseVariance + distortion, fit.NoiseVariance * (1 - 2.0 * terms.Count / length));
        var noiseVariance = fit.VarianceOfNoiseVariance();

        // The residual's spectrum has no leakage from the tone or its harmonics, however few the cycles.
        var searched = spectrum ?? residual();
        var lobe = searched.HalfLobe;
        var unseen = harmonics.Where(line => spectrum is null || Math.Min(Math.Min(line.Frequency, 0.5 - line.Frequency), Math.Abs(line.Frequency - carrier.Frequency)) < 2 * lobe).ToList();
        var spur = new[] { searched.Peak(lobe, carrier.Frequency - lobe), searched.Peak(carrier.Frequency + lobe, 0.5 - (unseen.Count > 0 ? lobe / 2 : 0)) }
            .Select(peak => new Line(peak.Frequency, peak.Power, floor * searched.NoiseBandwidth * length)).Concat(unseen).MaxBy(line => line.Power);
        return new ToneFigures(
            Estimate.FromDeviation(fit.Frequency, fit.FrequencyDeviation),
            Estimate.FromDeviation(fit.Amplitude, fit.AmplitudeDeviation),
            Sinad: Decibels.Ratio(carrier.Power, carrier.Variance, error, noiseVariance + 2 * floor * Math.Max(distortion, 0)),
            Snr: Decibels.Ratio(carrier.Power, carrier.Variance, fit.NoiseVariance, noiseVariance),
            Thd: Line.Level(harmonics, carrier),
            spur.AsSpur(carrier, unseen.Contains(spur) ? unseen.Count : length / 2.0),
            spur.Frequency,
            [.. terms.Zip(harmonics, (term, line) => new Harmonic(term.First, line.Frequency, Line.Level([line], carrier)))]);
    }
}
