using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>SINAD, SNR, THD and SFDR of a record of any length, coherent or not: by sine fit, or over a band by spectrum.</summary>
public sealed class ToneAnalysis
{
    // Beyond this ratio of tone to noise, the usual window's own leakage begins to show.
    private const double UsualWindowReach = 1e12;
    private const double DeepBeta = 32;

    private ToneAnalysis(ReadOnlySpan<double> samples, ToneOptions options)
    {
        Record.Require(samples, SineFit.ShortestRecord, "A tone analysis");
        (Options, Spectrum) = (options, Spectrum.Of(samples));
        Fit = SineFit.Of(samples, Spectrum, options.Harmonics, options.Near, options.Band?.Low ?? 0, options.Band?.High ?? 0.5);
        var power = Fit.Amplitude * Fit.Amplitude / 2;
        if (power < Fit.NoiseVariance && !new Line(Fit.Frequency, Spectrum.Peak(Fit.Frequency - Spectrum.Step, Fit.Frequency + Spectrum.Step).Power, Spectrum.FloorNear(Fit.Frequency)).StandsOut(100.0 * samples.Length))
        {
            throw new NoToneException("There is no tone: nothing in the spectrum rises clearly above the noise.");
        }

        var spectral = options with { Near = Fit.Frequency };
        var inBand = options.Band is null ? null : SpectrumMethod.Figures(Spectrum, spectral);
        if ((inBand is null ? power / Fit.NoiseVariance : Decibels.ToPower(inBand.Snr.Value)) > UsualWindowReach)
        {
            Spectrum = Spectrum.Of(samples, DeepBeta);
            inBand = inBand is null ? null : SpectrumMethod.Figures(Spectrum, spectral);
        }

        var areLobesApart = Fit.Frequency > 2 * Spectrum.HalfLobe && 0.5 - Fit.Frequency > Spectrum.HalfLobe && power / Fit.NoiseVariance < 1e20;
        Figures = inBand ?? FitMethod.Figures(Fit, areLobesApart ? Spectrum : null, () => ResidualSpectrum);
        var isAnyHidden = Figures.Harmonics.Any(harmonic => Math.Min(harmonic.Frequency, Math.Abs(harmonic.Frequency - Fit.Frequency)) < 2 * Spectrum.HalfLobe);
        CrossCheck = inBand is null && areLobesApart && !isAnyHidden && samples.Length >= 64 * (options.Harmonics + 2) ? SpectrumMethod.Figures(Spectrum, spectral) : null;
    }

    public ToneOptions Options { get; }

    public ToneFigures Figures { get; }

    /// <summary>The same figures from the spectrum. Null over a band, and where too few cycles make its lobes overlap.</summary>
    public ToneFigures? CrossCheck { get; }

    public SineFit Fit { get; }

    public Spectrum Spectrum { get; }

    internal Spectrum ResidualSpectrum => field ??= Spectrum.Of(Fit.Residual);

    /// <exception cref="NoToneException">No tone stands out.</exception>
    /// <exception cref="AnalysisException">The record is too short, or holds something that is not a number.</exception>
    public static ToneAnalysis Of(ReadOnlySpan<double> samples, ToneOptions? options = null) => new(samples, options ?? new ToneOptions());
}
