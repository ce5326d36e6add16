using System.Numerics.Tensors;
using BenchAuto.Analysis.Diagnostics;
using BenchAuto.Analysis.Fitting;

namespace BenchAuto.Analysis.Histograms;

/// <summary>Makes a record that was taken by someone else fit for a histogram, which trusts its stimulus blindly.</summary>
public static class HistogramRecord
{
    /// <summary>Turns evenly spaced levels into codes, keeps whole cycles or whole sweeps, and says what it doubts.</summary>
    /// <exception cref="AnalysisException">The samples are not a converter's levels.</exception>
    public static (double[] Codes, IReadOnlyList<Diagnosis> Doubts) Prepare(ReadOnlySpan<double> samples, HistogramStimulus stimulus, RecordFacts? facts = null)
    {
        Record.Require(samples, 64, "A histogram");
        facts ??= new RecordFacts();
        var stuck = CodeChecks.StuckBits(samples, facts);
        var codes = AsCodes(samples, facts);
        var (low, high) = (TensorPrimitives.Min<double>(codes), TensorPrimitives.Max<double>(codes));
        codes = high - low < 3 ? codes : stimulus == HistogramStimulus.Sine ? WholeCycles(codes) : WholeSweeps(codes, low, high);

        // A sine lingers near its peaks, about twice as long as in the middle; a ramp lingers nowhere.
        double Share(double from, double to) => codes.Count(code => code > double.Lerp(low, high, from) && code <= double.Lerp(low, high, to));
        var bowl = (Share(0.02, 0.12) + Share(0.88, 0.98)) / Math.Max(Share(0.4, 0.6), 1);
        var wrong = high - low < 50 ? null
            : stimulus == HistogramStimulus.Ramp && bowl > 1.25 ? new Diagnosis("wrong-stimulus", "The codes crowd toward both ends, as a sine's do. Analyze as sine-histogram.")
            : stimulus == HistogramStimulus.Sine && bowl < 1.05 ? new Diagnosis("wrong-stimulus", "The codes do not crowd toward the ends, as a sine's would. For a ramp, analyze as ramp.")
            : null;

        // Noise smears the peaks of a sine that ends inside the range, and the histogram takes that for INL.
        var fewest = Math.Min(codes.AsSpan().Count(low), codes.AsSpan().Count(high));
        var isInside = stimulus == HistogramStimulus.Sine && wrong is null && fewest < Math.Max(codes.AsSpan().Count(low + 1), codes.AsSpan().Count(high - 1));
        var inside = isInside ? new Diagnosis("not-overdriven", "The sine does not reach past both end codes, so noise on its peaks shows as INL and DNL near the ends. Overdrive it by a few percent.") : null;
        return (codes, [.. new[] { stuck, wrong, inside }.OfType<Diagnosis>()]);
    }

    private static double[] AsCodes(ReadOnlySpan<double> samples, RecordFacts facts)
    {
        var codes = samples.ToArray();
        if (Array.TrueForAll(codes, double.IsInteger))
        {
            var padding = facts.Bits is null ? (int)long.TrailingZeroCount(codes.Aggregate(0L, (ever, code) => ever | (long)code)) : 0;
            return padding is >= 2 and < 64 ? Array.ConvertAll(codes, code => Math.ScaleB(code, -padding)) : codes;
        }

        var levels = codes.Distinct().Order().ToList();
        var gaps = levels.Skip(1).Zip(levels, (next, last) => next - last).Order().ToList();
        var usual = gaps.Count > 0 ? gaps[gaps.Count / 2] : 1;
        var step = (levels[^1] - levels[0]) / Math.Max(gaps.Sum(gap => Math.Round(gap / usual)), 1);
        return levels.Count < codes.Length / 2 && levels.TrueForAll(level => Math.Abs(Math.IEEERemainder(level - levels[0], step)) < 0.2 * step)
            ? Array.ConvertAll(codes, level => Math.Round((level - levels[0]) / step))
            : throw new AnalysisException("A histogram needs a converter's codes, or levels on an even grid, and these samples are neither.");
    }

    /// <summary>A part cycle would weigh some codes more than others.</summary>
    private static double[] WholeCycles(double[] codes)
    {
        var frequency = SineFit.Of(codes).Frequency;
        var cycles = (int)(frequency * codes.Length + 0.01);

        // Of the last few whole numbers of cycles, the one that ends nearest a sample.
        var best = Enumerable.Range(0, cycles / 100 + 1).Select(fewer => (cycles - fewer) / frequency).MinBy(length => Math.Abs(length - Math.Min(Math.Round(length), codes.Length)));
        return cycles > 0 ? codes[..(int)Math.Min(Math.Round(best), codes.Length)] : codes;
    }

    /// <summary>From the first visit to either end of the range to the last. A sawtooth or triangle may begin and stop anywhere.</summary>
    private static double[] WholeSweeps(double[] codes, double low, double high)
    {
        var (first, last) = (codes.AsSpan().IndexOfAny(low, high), codes.AsSpan().LastIndexOfAny(low, high));
        return last - first > codes.Length / 4 ? codes[first..(last + 1)] : codes;
    }
}
