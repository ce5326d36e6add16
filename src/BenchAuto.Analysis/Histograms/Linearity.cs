using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace BenchAuto.Analysis.Histograms;

public enum HistogramStimulus
{
    Ramp,
    Sine,
}

/// <summary>The line that INL is measured from.</summary>
public enum InlReference
{
    EndPoint,

    /// <summary>The least-squares line through the transitions.</summary>
    BestFit,
}

/// <summary>DNL and INL in LSB, from a histogram (IEEE 1241). The two end codes collect the overdrive and are left out.</summary>
public sealed class Linearity
{
    // IEEE 1241 calls a code missing when it is no wider than a tenth of an LSB.
    private const double MissingDnl = -0.9;

    private readonly double[] dnl;
    private readonly double[] inl;
    private readonly double dnlUncertainty;
    private readonly double inlUncertainty;

    private Linearity(CodeHistogram histogram, HistogramStimulus stimulus, InlReference reference)
    {
        FirstCode = histogram.FirstCode + 1;
        var hits = new int[histogram.Length];
        TensorPrimitives.Add<int>(histogram.Even, histogram.Odd, hits);
        HitsPerCode = (double)TensorPrimitives.Sum<int>(hits.AsSpan(1..^1)) / (hits.Length - 2);
        if (HitsPerCode == 0)
        {
            throw new AnalysisException("Only the two end codes occur, so there is no linearity to measure.");
        }

        inl = Deviations(hits, stimulus);
        dnl = GC.AllocateUninitializedArray<double>(inl.Length - 1);
        TensorPrimitives.Subtract(inl.AsSpan(1), inl.AsSpan(..^1), dnl);
        MissingCodes = TensorPrimitives.Min(Dnl) > MissingDnl ? [] : [.. Enumerable.Range(0, dnl.Length).Where(i => dnl[i] <= MissingDnl).Select(i => FirstCode + i)];

        // The even samples alone differ from the whole record by as much as the whole differs from the truth.
        var scatter = Deviations(histogram.Even, stimulus);
        TensorPrimitives.Subtract(scatter, inl, scatter);
        var inlDeviation = TensorPrimitives.Norm<double>(scatter) / Math.Sqrt(inl.Length);
        var dnlDeviation = TensorPrimitives.Distance<double>(scatter.AsSpan(1), scatter.AsSpan(..^1)) / Math.Sqrt(dnl.Length);

        // An extreme is the worst of all codes, so its interval must hold for all at once, also where hits are fewest.
        var coverage = Normal.InvCDF(0, 1, 1 - 0.025 / dnl.Length) * (stimulus == HistogramStimulus.Sine ? Math.Sqrt(Math.PI / 2) : 1);
        var oneHit = 1 / HitsPerCode;
        dnlUncertainty = coverage * (double.IsFinite(dnlDeviation) ? dnlDeviation : Math.Sqrt(oneHit)) + oneHit;
        inlUncertainty = coverage * (double.IsFinite(inlDeviation) ? inlDeviation : Math.Sqrt(oneHit * dnl.Length)) + oneHit;
        if (reference == InlReference.BestFit)
        {
            RemoveLine(inl);
        }
    }

    /// <summary>The code that <see cref="Dnl"/> and <see cref="Inl"/> begin with.</summary>
    public long FirstCode { get; }

    /// <summary>The width of each code, less one.</summary>
    public ReadOnlySpan<double> Dnl => dnl;

    /// <summary>The error of the transition into each code; one longer than <see cref="Dnl"/>.</summary>
    public ReadOnlySpan<double> Inl => inl;

    public IReadOnlyList<long> MissingCodes { get; }

    public double HitsPerCode { get; }

    public Estimate DnlMin => new(TensorPrimitives.Min(Dnl), dnlUncertainty);

    public Estimate DnlMax => new(TensorPrimitives.Max(Dnl), dnlUncertainty);

    public Estimate InlMin => new(TensorPrimitives.Min(Inl), inlUncertainty);

    public Estimate InlMax => new(TensorPrimitives.Max(Inl), inlUncertainty);

    /// <summary>The count of missing codes. Its uncertainty is the number of codes too close to the boundary to call.</summary>
    public Estimate MissingCount => new(MissingCodes.Count, dnl.Count(value => Math.Abs(value - MissingDnl) < dnlUncertainty * Math.Sqrt(1 + MissingDnl)));

    /// <exception cref="AnalysisException">Too few codes occur.</exception>
    public static Linearity Of(CodeHistogram histogram, HistogramStimulus stimulus, InlReference reference = InlReference.EndPoint) => histogram.Length < 4
        ? throw new AnalysisException($"Linearity needs at least 4 codes; the record spans {histogram.Length}.")
        : new Linearity(histogram, stimulus, reference);

    /// <summary>The record length that gives each code's DNL within a precision, 95% of the time, even with random sampling.</summary>
    public static double SamplesFor(double precision, int bits, HistogramStimulus stimulus) =>
        Math.ScaleB(Math.Pow(Estimate.Coverage / precision, 2), bits) * (stimulus == HistogramStimulus.Sine ? Math.PI / 2 : 1);

    /// <summary>Each transition's distance from the line through the first and the last, in mean code widths.</summary>
    private static double[] Deviations(int[] hits, HistogramStimulus stimulus)
    {
        var levels = GC.AllocateUninitializedArray<double>(hits.Length - 1);
        long below = 0;
        for (var i = 0; i < levels.Length; i++)
        {
            levels[i] = below += hits[i];
        }

        if (stimulus == HistogramStimulus.Sine)
        {
            // A sine is below the level −cos(πp) for the fraction p of the time; the sign cancels below.
            TensorPrimitives.Multiply(levels, Math.PI / (below + hits[^1]), levels);
            TensorPrimitives.Cos<double>(levels, levels);
        }

        var (first, perLevel) = (levels[0], (levels.Length - 1) / (levels[^1] - levels[0]));
        for (var i = 0; i < levels.Length; i++)
        {
            levels[i] = (levels[i] - first) * perLevel - i;
        }

        return levels;
    }

    private static void RemoveLine(double[] values)
    {
        var (intercept, slope) = MathNet.Numerics.Fit.Line([.. Enumerable.Range(0, values.Length).Select(i => (double)i)], values);
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = (values[i] - intercept - slope * i) / (1 + slope);
        }
    }
}
