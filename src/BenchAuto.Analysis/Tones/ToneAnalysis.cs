using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>SINAD, SNR, THD and SFDR of a record of any length, coherent or not.</summary>
public sealed class ToneAnalysis
{
    private ToneAnalysis(ReadOnlySpan<double> samples, ToneOptions options)
    {
        Record.Require(samples, SineFit.ShortestRecord, "A tone analysis");
        Spectrum = Spectrum.Of(samples);
        Fit = SineFit.Of(samples, Spectrum, options.Harmonics, options.Near);
        Figures = FitMethod.Figures(Fit, Spectrum.Of(Fit.Residual));
    }

    public ToneFigures Figures { get; }

    public SineFit Fit { get; }

    public Spectrum Spectrum { get; }

    /// <exception cref="AnalysisException">The record is too short, constant, or holds something that is not a number.</exception>
    public static ToneAnalysis Of(ReadOnlySpan<double> samples, ToneOptions? options = null) => new(samples, options ?? new ToneOptions());
}
