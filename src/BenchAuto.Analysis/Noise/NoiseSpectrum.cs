using System.Numerics;
using System.Numerics.Tensors;
using BenchAuto.Analysis.Diagnostics;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Noise;

/// <summary>
/// Welch's estimate of the one-sided density, from half-overlapping segments, divided by the window's noise bandwidth.
/// Frequencies are in cycles per sample, and densities in power per cycle per sample: divide by the rate for power per hertz.
/// </summary>
public sealed class NoiseSpectrum
{
    public const int ShortestRecord = 512;

    // Side lobes near −60 dB, and a lobe of ±3 bins.
    private const double UsualBeta = 8;

    private readonly double[] densities;
    private readonly int lobe;

    private NoiseSpectrum(ReadOnlySpan<double> samples, double beta)
    {
        var size = (int)BitOperations.RoundUpToPowerOf2((uint)samples.Length / 16 + 1);
        var window = KaiserWindow.Of(size, beta);
        var segments = (int)Math.Ceiling(2.0 * samples.Length / size) - 1;
        var hop = (samples.Length - size) / (segments - 1.0);
        densities = new double[size / 2 + 1];
        for (var segment = 0; segment < segments; segment++)
        {
            TensorPrimitives.MultiplyAdd(Spectrum.Of(samples.Slice((int)(segment * hop), size), beta).Powers, (double)size / segments, densities, densities);
        }

        var overlap = TensorPrimitives.Dot<double>(window.Weights.AsSpan((int)hop), window.Weights.AsSpan(..^(int)hop)) / window.SumOfSquares;
        (Averages, LineCorrelation, lobe) = (segments / (1 + 2 * overlap * overlap), window.LineCorrelation, (int)window.HalfLobe - 1);
    }

    /// <summary>From 0 to Nyquist. The first few hold what is left of the mean, and are not to be trusted.</summary>
    public ReadOnlySpan<double> Densities => densities;

    public double Step => 0.5 / (densities.Length - 1);

    /// <summary>The lowest frequency at which the density can be trusted.</summary>
    public double Lowest => lobe * Step;

    /// <summary>The narrow line with the most power above its surroundings; zero power if there is none.</summary>
    public (double Frequency, double Power) StrongestLine =>
        lobe + TensorPrimitives.IndexOfMax(Densities[lobe..]) is var top ? (top * Step, LinePower(top * Step, Step)) : default;

    internal double Averages { get; }

    internal double LineCorrelation { get; }

    /// <param name="beta">Of the Kaiser window. The densities do not depend on it.</param>
    /// <exception cref="AnalysisException">The record is too short or holds something that is not a number.</exception>
    public static NoiseSpectrum Of(ReadOnlySpan<double> samples, double beta = UsualBeta)
    {
        Record.Require(samples, ShortestRecord, "A noise spectrum");
        return new NoiseSpectrum(samples, beta);
    }

    /// <summary>The rms over a band, lines included.</summary>
    /// <exception cref="AnalysisException">The record cannot resolve the band.</exception>
    public Estimate Rms(double low, double high)
    {
        if (high - low < 4 * Step || (low > 0 && low < Step))
        {
            throw new AnalysisException("The record is too short to resolve this band. Take a longer one, or widen the band and raise its start.");
        }

        double power = 0, variance = 0;
        for (var i = 0; i < densities.Length; i++)
        {
            // The first and last lines hold half a step each.
            var (from, to) = (Math.Max((i - 0.5) * Step, 0), Math.Min((i + 0.5) * Step, 0.5));
            var part = densities[i] * Step * Math.Max(0, Math.Min(to, high) - Math.Max(from, low)) / (to - from);
            (power, variance) = (power + part, variance + part * part * LineCorrelation / (Averages + 1));
        }

        return Estimate.FromDeviation(Math.Sqrt(power), power > 0 ? Math.Sqrt(variance / power) / 2 : 0);
    }

    /// <summary>The mains frequency, in hertz, and the rms of its lines; zeros if none stands out.</summary>
    public (int Frequency, double Rms) Hum(double rate) => Mains.Find(rate, Lowest + Step, LinePower) is { Power: > 0 } found ? (found.Frequency, Math.Sqrt(found.Power)) : default;

    /// <summary>Fits white noise and 1/f noise over a band, leaving out lines, and stopping short of any roll-off.</summary>
    public NoiseFloor Floor(double low = 0, double high = 0.5) =>
        NoiseFloor.Fit(this, Math.Max(lobe, (int)Math.Ceiling(low / Step)), Math.Min(densities.Length - 1, (int)(high / Step) + 1));

    /// <summary>Noise alone takes a line this many times above its mean less than once in a million.</summary>
    internal double Improbable => Math.Pow(1 + 5 / (3 * Math.Sqrt(Averages)), 3);

    private double LinePower(double frequency, double reach)
    {
        var (first, last) = (Math.Max(1, (int)Math.Round((frequency - reach) / Step)), Math.Min(densities.Length - 1, (int)Math.Round((frequency + reach) / Step)));
        var top = first + TensorPrimitives.IndexOfMax(Densities[first..(last + 1)]);
        double Beside(int from, int to) => densities[Math.Clamp(from, 1, densities.Length - 1)..Math.Clamp(to, 1, densities.Length)].Order().ToList() is [_, ..] sorted ? sorted[sorted.Count / 2] : 0;

        // On a slope, only what rises above both sides is a line.
        var (below, above) = (Beside(top - 3 * lobe, top - lobe + 1), Beside(top + lobe, top + 3 * lobe + 1));
        var own = Densities[Math.Max(top - lobe + 1, 0)..Math.Min(top + lobe, densities.Length)];
        var floor = below > 0 && above > 0 ? Math.Sqrt(below * above) : Math.Max(below, above);
        return densities[top] > 1.5 * Improbable * Math.Max(below, above) ? (TensorPrimitives.Sum(own) - floor * own.Length) * Step : 0;
    }
}
