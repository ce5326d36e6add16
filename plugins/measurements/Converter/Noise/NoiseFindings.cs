using BenchAuto.Analysis;
using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Noise;
using BenchAuto.Measurements.Converter.Stimuli;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Measurements.Converter.Noise;

[AnalysisPlugin("noise", "The rms noise of a record")]
public sealed class NoiseFindings : IAnalysis
{
    private static readonly Metric NoiseRms = new("noise_rms", Unit.VoltRms, "Referred to the input by the nominal full scale");
    private static readonly Metric NoiseLsb = new("noise_lsb", Unit.Lsb, "The same in codes, rms");

    public IReadOnlyList<Setting> Settings => [];

    internal static IReadOnlyList<Metric> Metrics => [NoiseRms, NoiseLsb];

    public Findings Analyze(Capture capture, SettingValues settings) => Array.TrueForAll(capture.Samples, double.IsInteger)
        ? new Findings([(NoiseRms with { Unit = Unit.Lsb }).Reads(ConverterNoise.AtSteadyInput(capture.Samples))])
        : new Findings([NoiseRms.Reads(Rms.Of(capture.Samples))]);

    /// <param name="lsb">In volts at the input.</param>
    internal static Findings Of(Capture capture, double lsb)
    {
        var top = Math.ScaleB(1, capture.Bits ?? 0) - 1;
        if (capture.Samples.AsSpan().ContainsAny(0, top))
        {
            throw new AnalysisException("The codes reach the end of the range, which hides part of the noise. Check the input's offset, or move 'position'.");
        }

        var near = capture.Fact(Acquisition.Frequency) / capture.Rate;
        var noise = near is null ? ConverterNoise.AtSteadyInput(capture.Samples) : ConverterNoise.UnderTone(capture.Samples, SineFit.Of(capture.Samples, 1, near));
        return new Findings([NoiseRms.Reads(noise.Times(lsb)), NoiseLsb.Reads(noise)])
        {
            Method = new Dictionary<string, string> { ["method"] = near is null ? "spread of the codes at a steady input" : "mean difference of codes at equal inputs, under a small sine" },
        };
    }
}
