using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>A tone's figures from a sine fit (IEEE 1241). All that is not tone or fitted harmonic is noise, spurs included.</summary>
internal static class FitMethod
{
    public static ToneFigures Figures(SineFit fit, Spectrum residual)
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
        var (spur, sfdr) = HighestSpur(carrier, harmonics, residual);
        return new ToneFigures(
            Estimate.FromDeviation(fit.Frequency, fit.FrequencyDeviation),
            Estimate.FromDeviation(fit.Amplitude, fit.AmplitudeDeviation),
            Sinad: Decibels.Ratio(carrier.Power, carrier.Variance, error, noiseVariance + 2 * floor * Math.Max(distortion, 0)),
            Snr: Decibels.Ratio(carrier.Power, carrier.Variance, fit.NoiseVariance, noiseVariance),
            Thd: harmonics.Count > 0 ? Line.Level(harmonics, carrier) : Estimate.Unknown,
            sfdr,
            spur.Frequency,
            [.. terms.Zip(harmonics, (term, line) => new Harmonic(term.First, line.Frequency, Line.Level([line], carrier)))]);
    }

    // The residual's spectrum has no leakage from the tone or its harmonics, however few the cycles.
    private static (Line Spur, Estimate Sfdr) HighestSpur(Line carrier, List<Line> harmonics, Spectrum residual)
    {
        var lobe = residual.HalfLobe;
        var floor = carrier.Floor * residual.NoiseBandwidth * residual.RecordLength;
        var others = new[] { residual.Peak(lobe, carrier.Frequency - lobe), residual.Peak(carrier.Frequency + lobe, 0.5) }
            .Select(peak => new Line(peak.Frequency, peak.Power, floor));
        var spur = harmonics.Concat(others).MaxBy(line => line.Power);
        return (spur, spur.AsSpur(carrier, harmonics.Contains(spur) ? harmonics.Count : residual.RecordLength / 2.0));
    }
}
