using BenchAuto.Analysis;
using BenchAuto.Analysis.Tones;
using BenchAuto.Measurements.Converter.Stimuli;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Measurements.Converter.Tones;

/// <summary>Gain and offset, from the codes against what the generator was told. They are only as good as its data sheet.</summary>
internal static class TransferErrors
{
    private static readonly Metric Gain = new("gain", Unit.Decibel, "From the pin to the quantizer's own range");
    private static readonly Metric GainError = new("gain_error", Unit.Fraction, "Against the pin's nominal full scale");
    private static readonly Metric OffsetError = new("offset_error", Unit.Lsb, "The code for no input, less mid-scale");

    public static IEnumerable<Metric> Metrics(Chip chip) => chip.Output?.FullScale is null ? [GainError, OffsetError] : [Gain, GainError, OffsetError];

    public static IEnumerable<Reading> Of(ToneAnalysis tone, Capture capture, AdcInput input)
    {
        var ratio = tone.Figures.Amplitude.Times(2 * input.Lsb / capture.Facts[Acquisition.PeakToPeak]);
        ratio = ratio.Widened(ratio.Value * capture.Facts[Acquisition.AmplitudeAccuracy]);
        if (input.Output.FullScale is { } range)
        {
            yield return Gain.Reads(Decibels.FromAmplitude(ratio.Value * range / input.FullScale), Decibels.FromAmplitude(1 + ratio.Uncertainty / ratio.Value));
        }

        yield return GainError.Reads(ratio.Plus(-1));
        var offset = tone.Fit.Offset - input.Output.MidScale - capture.Facts[Acquisition.Offset] / input.Lsb * ratio.Value;
        yield return OffsetError.Reads(Estimate.FromDeviation(offset, tone.Fit.AmplitudeDeviation / Math.Sqrt(2)).Widened(capture.Facts[Acquisition.OffsetAccuracy] / input.Lsb));
    }
}
