using System.Numerics;
using BenchAuto.Engine.Benches;
using BenchAuto.Sdk.Signals;
using FftFlat;

namespace BenchAuto.Emulation.Nets;

/// <summary>What a wire's fixtures do to a signal, once they have settled.</summary>
internal static class Propagation
{
    public static Signal Through(Wire wire, Signal signal, double sourceImpedance, double pinImpedance)
    {
        Complex Response(double frequency) => wire.Response(frequency, sourceImpedance, pinImpedance);
        var filters = wire.Through.OfType<LowPass>().ToList();
        var scaled = signal.Scaled(Response(0).Real);
        return filters.Count == 0 ? scaled : scaled with
        {
            Sinusoids = [.. signal.Sinusoids.Select(part => part with { Amplitude = part.Amplitude * Response(part.Frequency) })],
            Patterns = [.. signal.Patterns.Select(part => Filter(part, Response))],
            NoiseBandwidth = Math.Min(signal.NoiseBandwidth, filters.Min(filter => filter.NoiseBandwidth)),
        };
    }

    /// <summary>A logic signal at another high level; nothing if it never passes the shifter's threshold.</summary>
    public static Signal Shifted(Signal signal, LevelShifter shifter, double high) => signal.High < shifter.Input / 2
        ? Signal.Zero
        : signal.Frequency > 0 ? Signal.Of(Waveform.Clock(signal.Frequency, high)) : new Signal(high);

    // Each harmonic of the pattern passes the filter on its own.
    private static Pattern Filter(Pattern pattern, Func<double, Complex> response)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(pattern.Volts.Length, 1024));
        var volts = new double[length + 2];
        new Signal(0) { Patterns = [pattern with { Frequency = 1 }] }.Sample(0, 1.0 / length, volts.AsSpan(0, length));
        var transform = new RealFourierTransform(length);
        var harmonics = transform.Forward(volts);
        for (var k = 0; k < harmonics.Length; k++)
        {
            harmonics[k] *= response(k * pattern.Frequency);
        }

        return pattern with { Volts = transform.Inverse(harmonics)[..length].ToArray() };
    }
}
