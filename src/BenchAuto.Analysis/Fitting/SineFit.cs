using System.Numerics.Tensors;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Fitting;

/// <summary>A converged least-squares fit of a tone and its harmonics. Frequencies are in cycles per sample.</summary>
public sealed class SineFit
{
    public const int ShortestRecord = 32;

    private readonly LeastSquares solution;
    private readonly double[] residual;

    private SineFit(ReadOnlySpan<double> samples, double frequency, int harmonics)
    {
        residual = GC.AllocateUninitializedArray<double>(samples.Length);
        solution = new LeastSquares(samples.Length, [frequency], Enumerable.Range(2, Math.Clamp(harmonics, 1, samples.Length / 5) - 1).Select(order => (order, 0)));
        solution.Fit(samples, residual);

        // Even a perfect record is rounded to doubles.
        NoiseVariance = Math.Max(solution.SumOfSquares / (samples.Length - solution.Unknowns), 1e-32 * (Amplitude * Amplitude + Offset * Offset));
    }

    public double Frequency => Spectrum.Fold(solution.Terms[0].Frequency);

    /// <summary>Peak, in the samples' unit.</summary>
    public double Amplitude => solution.Terms[0].Amplitude;

    public double Offset => solution.Offset;

    /// <summary>The variance of all that is neither tone nor fitted harmonic.</summary>
    public double NoiseVariance { get; }

    /// <summary>The samples less the tone and its harmonics.</summary>
    public ReadOnlySpan<double> Residual => residual;

    public bool HasConverged => solution.HasConverged;

    public int Length => residual.Length;

    public double AmplitudeDeviation => Math.Sqrt(2 * NoiseVariance / Length);

    /// <summary>The Cramér-Rao bound, which least squares attains.</summary>
    public double FrequencyDeviation => Math.Sqrt(24 * NoiseVariance / Math.Pow(Length, 3)) / (Math.Tau * Amplitude);

    internal LeastSquares Solution => solution;

    /// <param name="harmonics">The highest harmonic fitted with the tone; 1 for the plain four-parameter fit.</param>
    /// <param name="near">Where to look for the tone; without it, the strongest is taken.</param>
    /// <exception cref="AnalysisException">The record is too short, constant, or holds something that is not a number.</exception>
    public static SineFit Of(ReadOnlySpan<double> samples, int harmonics = 6, double? near = null)
    {
        Record.Require(samples, ShortestRecord, "A sine fit");
        return Of(samples, Spectrum.Of(samples), harmonics, near, 0, 0.5);
    }

    /// <summary>The fitted tone, with its offset, at a sample.</summary>
    public double ToneAt(int index)
    {
        var tone = solution.Terms[0];
        var (sin, cos) = tone.PhaseAt(index - (Length - 1) / 2.0);
        return Offset + tone.Cosine * cos + tone.Sine * sin;
    }

    internal static SineFit Of(ReadOnlySpan<double> samples, Spectrum spectrum, int harmonics, double? near, double low, double high)
    {
        if (!samples.ContainsAnyExcept(samples[0]))
        {
            throw new NoToneException(FormattableString.Invariant($"There is no tone: every sample is {samples[0]}."));
        }

        var frequency = spectrum.PeakNear(near, low, high).Frequency;
        var isNearEdge = Math.Min(frequency, 0.5 - frequency) < spectrum.HalfLobe;
        return new SineFit(samples, isNearEdge ? SearchEdge(samples, frequency > 0.25, spectrum.HalfLobe) : frequency, harmonics);
    }

    /// <summary>The variance of <see cref="NoiseVariance"/>. Quantization error is flatter than Gaussian noise, and so better known.</summary>
    internal double VarianceOfNoiseVariance()
    {
        Span<double> squares = stackalloc double[512];
        double second = 0, fourth = 0;
        for (var start = 0; start < Length; start += squares.Length)
        {
            var block = Residual.Slice(start, Math.Min(squares.Length, Length - start));
            TensorPrimitives.Multiply(block, block, squares);
            second += TensorPrimitives.Sum<double>(squares[..block.Length]);
            fourth += TensorPrimitives.SumOfSquares<double>(squares[..block.Length]);
        }

        var kurtosis = fourth > 0 ? fourth * Length / (second * second) : 3;
        return NoiseVariance * NoiseVariance * (kurtosis - 1) / (Length - solution.Unknowns);
    }

    // Near 0 Hz and Nyquist a tone's lobe merges with its mirror image, so the spectrum cannot place it.
    private static double SearchEdge(ReadOnlySpan<double> samples, bool isAtNyquist, double width)
    {
        var scratch = new double[samples.Length];
        var (best, least) = (0.0, double.PositiveInfinity);
        for (var distance = 0.25 / samples.Length; distance < Math.Min(1.25 * width, 0.5); distance += 0.25 / samples.Length)
        {
            var frequency = isAtNyquist ? 0.5 - distance : distance;
            var left = new LeastSquares(samples.Length, [frequency], []).FitAmplitudes(samples, scratch);
            (best, least) = left < least ? (frequency, left) : (best, least);
        }

        return best;
    }
}
