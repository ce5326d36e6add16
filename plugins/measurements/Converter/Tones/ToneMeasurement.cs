using BenchAuto.Analysis;
using BenchAuto.Measurements.Converter.Stimuli;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Measurements.Converter.Tones;

[MeasurementPlugin("tone", "SINAD, SNR, THD, SFDR and ENOB of a converter under a sine")]
public sealed class ToneMeasurement : IMeasurement
{
    private const int FewestCycles = 5;

    private static readonly Setting<double> Frequency = Setting.Number("frequency", Unit.Hertz, "Moved to the nearest coherent frequency", "1 kHz", min: double.Epsilon);
    private static readonly Setting<Quantity> Level = Setting.AnyOf(
        "level", [Unit.DecibelFullScale, Unit.VoltPeakToPeak, Unit.VoltPeak, Unit.VoltRms], "At the pin. In dBFS it is trimmed from the codes", "-1 dBFS");

    private static readonly Setting<int> Samples = Setting.Count("samples", "The record's length", 16384, 256, AdcInput.MostSamples);

    public IReadOnlyList<Setting> Settings => [Frequency, Level, Samples, .. ToneFindings.Settings, AdcInput.Name];

    public IReadOnlyList<Metric> Metrics(Chip chip) => [.. ToneFindings.Metrics, .. TransferErrors.Metrics(chip)];

    public Demand Plan(Point point)
    {
        var (input, samples, frequency) = (AdcInput.Of(point), point.Settings.Get(Samples), point.Settings.Get(Frequency));
        var (rate, cycles) = (input.Output.Rate, frequency / input.Output.Rate * samples);
        string Hertz(double value) => new Quantity(value, Unit.Hertz).ToString(4);
        if (Band.Of(point.Settings, rate) is var (low, high) && (frequency < low * rate || frequency > high * rate))
        {
            throw new SettingException(Frequency, $"{Hertz(frequency)} is outside the band of {Hertz(low * rate)} to {Hertz(high * rate)}", "Move the tone into it.");
        }

        if (cycles < FewestCycles)
        {
            throw new SettingException(Frequency, $"{samples} samples hold fewer than {FewestCycles} cycles of {Hertz(frequency)}", "Raise 'frequency' or 'samples'.");
        }

        return samples / 2.0 - cycles >= FewestCycles
            ? new Demand(TimeSpan.Zero) { Stimuli = [Sine(point, input, rate)], Codes = samples + Trim.Codes(frequency / rate, samples) }
            : throw new SettingException(Frequency, $"{Hertz(frequency)} is not below the Nyquist frequency of {Hertz(rate / 2)} by {FewestCycles} bins", "Lower 'frequency', or write it as a share of the rate: 0.49 * rate.");
    }

    public async Task<Capture> AcquireAsync(Point point, IPins pins, CancellationToken cancellation)
    {
        var (input, samples) = (AdcInput.Of(point), point.Settings.Get(Samples));
        var isInVolts = point.Settings.Get(Level).Unit != Unit.DecibelFullScale;
        var trim = await Trim.FindAsync(input, pins, Sine(point, input, input.Output.Rate).Waveform, samples, isInVolts, cancellation);
        return await Acquisition.RecordAsync(input, pins, trim, Sine(point, input, trim.Rate), samples, cancellation);
    }

    public Findings Analyze(Point point, Capture capture)
    {
        var tone = ToneFindings.Analyze(capture, point.Settings);
        var findings = ToneFindings.Of(tone, capture, capture.Bits is { } bits ? Math.ScaleB(1, bits) : null);
        return capture.Fact(Acquisition.PeakToPeak) is not null && AdcInput.Of(point) is var input
            ? findings with { Readings = [.. findings.Readings, .. TransferErrors.Of(tone, capture, input.FullScale, input.Output)] }
            : findings;
    }

    private static Stimulus Sine(Point point, AdcInput input, double rate)
    {
        var (level, samples) = (point.Settings.Get(Level), point.Settings.Get(Samples));
        var peakToPeak = level.Unit == Unit.DecibelFullScale ? input.FullScale * Decibels.ToAmplitude(level.Value) : level.In(Unit.VoltPeakToPeak) ?? level.Value * 2 * Math.Sqrt(2);

        // The cycles are chosen at the nominal rate where that is close, so that a few ppm cannot tip the choice.
        var chosenAt = Math.Abs(rate / input.Output.Rate - 1) < 1e-3 ? input.Output.Rate : rate;
        var cycles = AdcInput.CoherentCycles(point.Settings.Get(Frequency) / chosenAt * samples, samples);
        return peakToPeak > 0
            ? new Stimulus(input.Pin, new Waveform(Shape.Sine, cycles * rate / samples, peakToPeak, 0), Level, Frequency)
            : throw new SettingException(Level, $"a level of {level} is no tone", "Make it above zero volts.");
    }
}
