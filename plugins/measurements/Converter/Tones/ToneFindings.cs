using BenchAuto.Analysis;
using BenchAuto.Analysis.Tones;
using BenchAuto.Measurements.Converter.Stimuli;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Measurements.Converter.Tones;

[AnalysisPlugin("tone", "SINAD, SNR, THD, SFDR and ENOB of a sine")]
public sealed class ToneFindings : IAnalysis
{
    internal static readonly Metric Sinad = new("sinad", Unit.Decibel, "Signal to noise and distortion");

    private static readonly Setting<int> Harmonics = Setting.Count("harmonics", "The highest harmonic that counts as distortion", 6, 2, 50);
    private static readonly Metric Snr = new("snr", Unit.Decibel, "Signal to all but the harmonics");
    private static readonly Metric Thd = new("thd", Unit.Decibel, "Harmonics to signal");
    private static readonly Metric Sfdr = new("sfdr", Unit.Decibel, "Signal to the highest spur");
    private static readonly Metric Enob = new("enob", Unit.Bit, "(SINAD − 1.76)/6.02");
    private static readonly Metric EnobFullScale = new("enob_full_scale", Unit.Bit, "As if the tone filled the range");
    private static readonly Metric Frequency = new("frequency", Unit.Hertz, "Of the tone") { DescribesStimulus = true };
    private static readonly Metric RelativeFrequency = new("cycles_per_sample", Unit.None, "Of the tone, where the rate is not known") { DescribesStimulus = true };
    private static readonly Metric Level = new("level", Unit.DecibelFullScale, "Of the tone in the codes") { DescribesStimulus = true };

    internal static IReadOnlyList<Setting> Settings => [Harmonics];

    internal static IReadOnlyList<Metric> Metrics => [Sinad, Snr, Thd, Sfdr, Enob, EnobFullScale, Frequency, Level];

    IReadOnlyList<Setting> IAnalysis.Settings => Settings;

    Findings IAnalysis.Analyze(Capture capture, SettingValues settings) => Of(Analyze(capture, settings), capture, settings);

    internal static ToneAnalysis Analyze(Capture capture, SettingValues settings) =>
        ToneAnalysis.Of(capture.Samples, new ToneOptions { Harmonics = settings.Get(Harmonics), Near = capture.Fact(Acquisition.Frequency) / capture.Rate });

    internal static Findings Of(ToneAnalysis tone, Capture capture, SettingValues settings)
    {
        var source = new SourceShare(capture.Fact(Acquisition.Distortion) ?? 0);
        var figures = source.Widen(tone.Figures);
        var frequency = figures.Frequency.Times(capture.Rate ?? 1);
        List<Reading> readings = [Sinad.Reads(figures.Sinad), Snr.Reads(figures.Snr), Thd.Reads(figures.Thd), Sfdr.Reads(figures.Sfdr, Bound.AtLeast), Enob.Reads(figures.Enob)];
        var fullScale = capture.Bits is { } bits ? Math.ScaleB(1, bits) : (double?)null;
        if (fullScale is { } span)
        {
            var level = new Estimate(Decibels.FromAmplitude(2 * figures.Amplitude.Value / span), Decibels.FromAmplitude(1 + figures.Amplitude.Uncertainty / figures.Amplitude.Value));
            readings.AddRange(EnobFullScale.Reads(figures.EnobAtFullScale(span)), Level.Reads(level));
        }

        readings.Add((capture.Rate is null ? RelativeFrequency : Frequency).Reads(frequency.Widened(frequency.Value * capture.RateAccuracy)));
        return new Findings(readings)
        {
            Warnings = [.. source.Warnings(figures)],
            Curves = [SpectrumCurve.Of(tone, capture.Rate, fullScale)],
            Method = new Dictionary<string, string> { ["method"] = $"sine fit with harmonics 2 to {settings.Get(Harmonics)}", ["window"] = "Kaiser, β = 20, for spurs and the plot" },
        };
    }
}
