using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Measurements.Converter.Stimuli;

/// <summary>Records codes, along with what was applied and how well the source is known.</summary>
internal static class Acquisition
{
    public const string PeakToPeak = "applied peak to peak";
    public const string Offset = "applied offset";
    public const string Frequency = "applied frequency";
    public const string AmplitudeAccuracy = "amplitude accuracy";
    public const string OffsetAccuracy = "offset accuracy";
    public const string Distortion = "source distortion";

    /// <summary>In LSB rms.</summary>
    public const string Noise = "source noise";

    public static async Task<Capture> RecordAsync(AdcInput input, IPins pins, Trim trim, Stimulus nominal, int samples, CancellationToken cancellation)
    {
        var (applied, warning) = await trim.DriveAsync(pins, nominal, cancellation);
        var capture = await RecordAsync(input, pins, applied, samples, cancellation);
        return warning is null ? capture : capture with { Warnings = [warning] };
    }

    /// <param name="applied">What the input is being driven with.</param>
    public static async Task<Capture> RecordAsync(AdcInput input, IPins pins, Stimulus applied, int samples, CancellationToken cancellation)
    {
        var (waveform, quality) = (applied.Waveform, pins.Quality(applied));
        return (await pins.ReadCodesAsync(samples, cancellation))
            .With(PeakToPeak, waveform.PeakToPeak).With(Offset, waveform.Offset).With(Frequency, waveform.Frequency)
            .With(AmplitudeAccuracy, quality.Amplitude).With(OffsetAccuracy, quality.Offset).With(Distortion, quality.Distortion).With(Noise, quality.Noise / input.Lsb);
    }
}
