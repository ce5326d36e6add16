using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;

namespace BenchAuto.Analysis.Spectra;

/// <summary>
/// The one-sided power spectrum of a record of any length, under a Kaiser window, without its mean.
/// Frequencies are in cycles per sample; powers are mean squares.
/// </summary>
public sealed class Spectrum
{
    /// <summary>Leakage beyond the lobe is near −155 dB.</summary>
    public const double UsualBeta = 20;

    private readonly double[] powers;
    private readonly KaiserWindow window;

    private Spectrum(double[] powers, KaiserWindow window) => (this.powers, this.window) = (powers, window);

    /// <summary>The power in each line from 0 to Nyquist. They sum to the record's variance.</summary>
    public ReadOnlySpan<double> Powers => powers;

    /// <summary>The spacing of the lines. It is finer than 1/length when the record was padded to a power of two.</summary>
    public double Step => 0.5 / (powers.Length - 1);

    public int RecordLength => window.Weights.Length;

    /// <summary>How far to either side of a tone its power reaches.</summary>
    public double HalfLobe => window.HalfLobe / RecordLength;

    /// <summary>The window's equivalent noise bandwidth.</summary>
    public double NoiseBandwidth => window.NoiseBandwidth / RecordLength;

    /// <summary>Multiplies a line into the power of a tone that is centered on it.</summary>
    public double ToneScale => NoiseBandwidth / Step;

    /// <summary>How many neighboring lines of noise count as one independent value, in a sum.</summary>
    internal double LineCorrelation => window.LineCorrelation / (Step * RecordLength);

    /// <exception cref="AnalysisException">The record is too short or holds something that is not a number.</exception>
    public static Spectrum Of(ReadOnlySpan<double> samples, double beta = UsualBeta)
    {
        Record.Require(samples, 16, "A spectrum");
        var window = KaiserWindow.Of(samples.Length, beta);
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)samples.Length);
        var rented = ArrayPool<double>.Shared.Rent(length + 2);
        var padded = rented.AsSpan(0, length + 2);

        // The weighted mean, unlike the plain one, leaves nothing in the lobe at 0 Hz.
        var mean = TensorPrimitives.Dot(samples, window.Weights) / window.Sum;
        TensorPrimitives.AddMultiply(samples, -mean, window.Weights, padded);
        padded[samples.Length..].Clear();

        var bins = RealTransform.Forward(padded);
        var powers = GC.AllocateUninitializedArray<double>(bins.Length);
        var scale = 2 / (length * window.SumOfSquares);
        for (var i = 0; i < powers.Length; i++)
        {
            powers[i] = scale * (bins[i].Real * bins[i].Real + bins[i].Imaginary * bins[i].Imaginary);
        }

        powers[0] /= 2;
        powers[^1] /= 2;
        ArrayPool<double>.Shared.Return(rented);
        return new Spectrum(powers, window);
    }

    /// <summary>Where a frequency appears after sampling, from 0 to 0.5.</summary>
    public static double Fold(double frequency) => Math.Abs(frequency - Math.Round(frequency));

    /// <summary>The lines from one frequency to another; empty if none lies between.</summary>
    public Range Lines(double low, double high)
    {
        var first = (int)Math.Clamp(Math.Ceiling(low / Step - 1e-9), 0, powers.Length);
        return first..(int)Math.Clamp(Math.Floor(high / Step + 1e-9) + 1, first, powers.Length);
    }

    public double Power(double low, double high) => TensorPrimitives.Sum(Powers[Lines(low, high)]);

    /// <summary>The strongest tone within 2% and three bins of where one is expected, or else in the band.</summary>
    internal (double Frequency, double Power) PeakNear(double? expected, double low, double high) =>
        expected is { } near && 0.02 * near + 3.0 / RecordLength is var reach ? Peak(near - reach, near + reach) : Peak(low, high);

    /// <summary>The center of the power in a lobe, which places a tone more exactly than its peak.</summary>
    internal double Centroid(double frequency)
    {
        var lines = Lines(frequency - HalfLobe, frequency + HalfLobe);
        return powers[lines].Select((power, i) => power * (lines.Start.Value + i)).Sum() / TensorPrimitives.Sum(Powers[lines]) * Step;
    }

    /// <summary>The power that noise would give a tone at this frequency, from the median of the lines on its noisier side.</summary>
    internal double FloorNear(double frequency)
    {
        double Median(double low, double high) => powers[Lines(Math.Max(low, HalfLobe / 2), high)].Order().ToList() is { Count: >= 4 } sorted ? sorted[sorted.Count / 2] : 0;

        // The median of an exponential distribution is ln 2 of its mean.
        return Math.Max(Median(frequency - 9 * HalfLobe, frequency - HalfLobe), Median(frequency + HalfLobe, frequency + 9 * HalfLobe)) / Math.Log(2) * ToneScale;
    }

    /// <summary>The strongest tone in a band, interpolated between lines; zero power if the band is empty.</summary>
    public (double Frequency, double Power) Peak(double low, double high)
    {
        var lines = Lines(low, high);
        var band = Powers[lines];
        if (band.IsEmpty)
        {
            return (low, 0);
        }

        var top = lines.Start.Value + band.IndexOf(TensorPrimitives.Max(band));
        if (top == 0 || top == powers.Length - 1 || powers[top - 1] is 0 || powers[top + 1] is 0 || powers[top] <= Math.Max(powers[top - 1], powers[top + 1]))
        {
            return (top * Step, powers[top] * ToneScale);
        }

        // The lobe is close to a Gaussian, whose logarithm is a parabola.
        var (left, middle, right) = (Math.Log(powers[top - 1]), Math.Log(powers[top]), Math.Log(powers[top + 1]));
        var shift = 0.5 * (left - right) / (left - 2 * middle + right);
        return ((top + shift) * Step, Math.Exp(middle - 0.25 * (left - right) * shift) * ToneScale);
    }
}
