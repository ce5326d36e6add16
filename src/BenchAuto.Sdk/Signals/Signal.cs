using System.Numerics;

namespace BenchAuto.Sdk.Signals;

/// <summary>Re(amplitude·e^(j2πft)), in volts.</summary>
public readonly record struct Sinusoid(double Frequency, Complex Amplitude);

/// <summary>One period as equally spaced voltages, joined by straight lines and repeated.</summary>
public sealed record Pattern(double Frequency, double[] Volts);

/// <summary>The voltage of an emulated net for all time, evaluated only where something looks at it.</summary>
public sealed record Signal(double Offset)
{
    private const int PatternLength = 4096;

    public static Signal Zero { get; } = new(0);

    public IReadOnlyList<Sinusoid> Sinusoids { get; init; } = [];

    public IReadOnlyList<Pattern> Patterns { get; init; } = [];

    /// <summary>White noise, in V/√Hz, up to <see cref="NoiseBandwidth"/>.</summary>
    public double NoiseDensity { get; init; }

    public double NoiseBandwidth { get; init; }

    public double NoiseRms => NoiseDensity * Math.Sqrt(NoiseBandwidth);

    /// <summary>The frequency of the first periodic part; zero for a steady voltage.</summary>
    public double Frequency => Patterns.Count > 0 ? Patterns[0].Frequency : Sinusoids.Count > 0 ? Sinusoids[0].Frequency : 0;

    /// <summary>The signal never falls below this, noise aside.</summary>
    public double Low => Offset - Sinusoids.Sum(part => part.Amplitude.Magnitude) + Patterns.Sum(part => part.Volts.Min());

    public double High => Offset + Sinusoids.Sum(part => part.Amplitude.Magnitude) + Patterns.Sum(part => part.Volts.Max());

    /// <summary>The waveform, free of noise and distortion, advanced by <paramref name="phase"/> cycles.</summary>
    public static Signal Of(Waveform waveform, double phase = 0)
    {
        var peak = waveform.PeakToPeak / 2 * (waveform.IsInverted ? -1 : 1);
        var steady = new Signal(waveform.Offset);
        if (waveform.Shape is Shape.Dc or Shape.Sine)
        {
            return waveform.Shape == Shape.Dc ? steady : steady with { Sinusoids = [new(waveform.Frequency, Complex.FromPolarCoordinates(peak, Math.Tau * phase))] };
        }

        if (waveform is { Shape: Shape.Arbitrary, Samples: var samples })
        {
            var first = (int)(phase * samples.Count);
            return steady with { Patterns = [new(waveform.Frequency, [.. samples.Skip(first).Concat(samples.Take(first)).Select(sample => peak * sample)])] };
        }

        var volts = new double[waveform.Shape == Shape.Square ? 64 : PatternLength];
        for (var i = 0; i < volts.Length; i++)
        {
            var position = ((double)i / volts.Length + phase) % 1;
            volts[i] = peak * (waveform.Shape == Shape.Square ? (position < 0.5 ? 1 : -1) : 4 * Math.Abs(position - 0.5) - 1);
        }

        return steady with { Patterns = [new(waveform.Frequency, volts)] };
    }

    public Signal Scaled(double gain) => this with
    {
        Offset = Offset * gain,
        Sinusoids = [.. Sinusoids.Select(part => part with { Amplitude = part.Amplitude * gain })],
        Patterns = [.. Patterns.Select(part => part with { Volts = Array.ConvertAll(part.Volts, volts => volts * gain) })],
        NoiseDensity = NoiseDensity * Math.Abs(gain),
    };

    /// <summary>The sum of two signals whose noise is independent.</summary>
    public Signal Plus(Signal other)
    {
        var bandwidth = Math.Max(NoiseBandwidth, other.NoiseBandwidth);
        return new(Offset + other.Offset)
        {
            Sinusoids = [.. Sinusoids.Concat(other.Sinusoids).GroupBy(part => part.Frequency)
                .Select(same => new Sinusoid(same.Key, same.Aggregate(Complex.Zero, (sum, part) => sum + part.Amplitude)))],
            Patterns = [.. Patterns, .. other.Patterns],
            NoiseBandwidth = bandwidth,
            NoiseDensity = bandwidth > 0 ? double.Hypot(NoiseRms, other.NoiseRms) / Math.Sqrt(bandwidth) : 0,
        };
    }

    /// <summary>The voltage at equal intervals, without the noise, which the reader adds from <see cref="NoiseRms"/>.</summary>
    public void Sample(double start, double interval, Span<double> volts)
    {
        volts.Fill(Offset);
        foreach (var (frequency, amplitude) in Sinusoids)
        {
            var step = Complex.FromPolarCoordinates(1, Math.Tau * frequency * interval);
            var phasor = Complex.Zero;
            for (var i = 0; i < volts.Length; i++)
            {
                // Starting afresh now and then keeps rounding from adding up.
                phasor = i % 1024 == 0 ? amplitude * Complex.FromPolarCoordinates(1, Math.Tau * (frequency * (start + i * interval) % 1)) : phasor * step;
                volts[i] += phasor.Real;
            }
        }

        foreach (var (frequency, period) in Patterns)
        {
            for (var i = 0; i < volts.Length; i++)
            {
                var cycles = frequency * (start + i * interval);
                var position = (cycles - Math.Floor(cycles)) * period.Length;
                var index = Math.Min((int)position, period.Length - 1);
                volts[i] += double.Lerp(period[index], period[index + 1 == period.Length ? 0 : index + 1], position - index);
            }
        }
    }
}
