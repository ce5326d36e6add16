using System.Globalization;
using System.Numerics;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Keysight.Generators;

/// <summary>One unit's output stage: errors within half the data sheet's limits, harmonics within its 0.04%, and assumed noise.</summary>
/// <param name="clockError">Of the timebase, as a fraction.</param>
internal sealed class GeneratorStage(NoiseSource calibration, double clockError)
{
    private const double Bandwidth = 30e6;

    public static Sdk.Instruments.Accuracy NoiseDensity { get; } = new(15e-9, 10e-9);

    private readonly double gainError = calibration.Within(0.005);
    private readonly double offsetGainError = calibration.Within(0.005);
    private readonly double offsetError = calibration.Within(2e-3);
    private readonly Complex second = Complex.FromPolarCoordinates(2.5e-4, calibration.Within(Math.PI));
    private readonly Complex third = Complex.FromPolarCoordinates(2e-4, calibration.Within(Math.PI));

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

        return signal with { NoiseDensity = NoiseDensity.At(asked.PeakToPeak), NoiseBandwidth = Bandwidth };
    }

    private static double FourDigits(double volts) => double.Parse(volts.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
