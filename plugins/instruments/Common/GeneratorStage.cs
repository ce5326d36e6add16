using System.Globalization;
using System.Numerics;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Common;

/// <summary>One unit's output stage: errors within half its stated limits, harmonics within its stated distortion, and its noise.</summary>
/// <param name="clockError">Of the timebase, as a fraction.</param>
internal sealed class GeneratorStage(GeneratorPort port, NoiseSource calibration, double clockError)
{
    private readonly double gainError = calibration.Within(port.AmplitudeAccuracy.Fraction / 2);
    private readonly double offsetGainError = calibration.Within(port.OffsetAccuracy.Fraction / 2);
    private readonly double offsetError = calibration.Within(port.OffsetAccuracy.Offset / 2);
    private readonly Complex second = Complex.FromPolarCoordinates(0.625 * port.Distortion, calibration.Within(Math.PI));
    private readonly Complex third = Complex.FromPolarCoordinates(0.5 * port.Distortion, calibration.Within(Math.PI));

    /// <summary>Assumed, since no data sheet gives it.</summary>
    public static Accuracy NoiseDensity { get; } = new(15e-9, 10e-9);

    public Signal Produce(Waveform asked, double phase)
    {
        var signal = Signal.Of(
            asked with
            {
                Frequency = asked.Frequency * (1 + clockError),
                PeakToPeak = FourDigits(asked.PeakToPeak) * (1 + gainError),
                Offset = FourDigits(asked.Offset) * (1 + offsetGainError) + offsetError,
            },
            phase);
        if (signal.Sinusoids is [var (frequency, amplitude)])
        {
            var turn = amplitude / amplitude.Magnitude;
            signal = signal with { Sinusoids = [new(frequency, amplitude), new(2 * frequency, amplitude * turn * second), new(3 * frequency, amplitude * turn * turn * third)] };
        }

        return signal with { NoiseDensity = port.NoiseDensity.At(asked.PeakToPeak), NoiseBandwidth = port.MaxFrequency };
    }

    private static double FourDigits(double volts) => double.Parse(volts.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
