using System.Numerics.Tensors;
using BenchAuto.Analysis.Fitting;

namespace BenchAuto.Analysis.Tones;

/// <summary>The weights with which a SAR converter's raw decisions add up most nearly to a sine.</summary>
public sealed class BitWeights
{
    public const int MostDecisions = 64;

    private const int MostRounds = 12;

    private BitWeights(IReadOnlyList<double[]> decisions)
    {
        var (count, length) = (decisions.Count, decisions[0].Length);
        var centered = decisions.Select(column => Record.Centered(column)).ToList();
        var overlaps = new double[count, count];
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                overlaps[i, j] = TensorPrimitives.Dot<double>(centered[i], centered[j]);
            }
        }

        double[] Solve(double[] right) => NormalEquations.Solve((double[,])overlaps.Clone(), right, [.. Enumerable.Repeat(1e-9 * length, count)]);
        double[] binary = [.. Enumerable.Range(0, count).Select(i => Math.ScaleB(1, count - 1 - i))];
        var (forward, backward) = (Combine(decisions, binary), Combine(decisions, [.. binary.Reverse()]));
        var (fit, reversed) = (SineFit.Of(forward, 1), SineFit.Of(backward, 1));
        IsLsbFirst = Quality(reversed) > Quality(fit);
        (Uncalibrated, fit) = IsLsbFirst ? (backward, reversed) : (forward, fit);

        // By turns: the weights that best give the sine, and the sine that best fits their sum.
        var weights = binary;
        Calibrated = Uncalibrated;
        for (var (round, before) = (0, 0.0); round < MostRounds && Quality(fit) > 1.0001 * before; round++)
        {
            before = Quality(fit);
            var tone = Enumerable.Range(0, length).Select(fit.ToneAt).ToArray();
            weights = Solve([.. centered.Select(column => TensorPrimitives.Dot<double>(column, tone))]);
            TensorPrimitives.Multiply(weights, (Math.ScaleB(1, count) - 1) / TensorPrimitives.SumOfMagnitudes<double>(weights), weights);
            Calibrated = Combine(decisions, weights);
            fit = SineFit.Of(Calibrated, 1, fit.Frequency);
        }

        var noise = fit.NoiseVariance;
        Weights = [.. weights.Select((weight, i) => Solve([.. Enumerable.Range(0, count).Select(j => j == i ? 1.0 : 0)])[i] is > 0 and var inverse
            ? Estimate.FromDeviation(weight, Math.Sqrt(noise * inverse))
            : Estimate.Unknown)];
        Optimism = -Decibels.FromPower(1 - (count - 1.0) / length);
    }

    /// <summary>In the order given, scaled to the sum of binary weights. Unknown for a decision that never changes, or only repeats others.</summary>
    public IReadOnlyList<Estimate> Weights { get; }

    /// <summary>Whether the last decision given turned out to be the most significant.</summary>
    public bool IsLsbFirst { get; }

    /// <summary>The record under binary weights.</summary>
    public double[] Uncalibrated { get; }

    public double[] Calibrated { get; }

    /// <summary>The dB by which <see cref="Calibrated"/> looks too clean, because the weights were fitted to its own noise.</summary>
    public double Optimism { get; }

    /// <param name="decisions">For each comparison, its outcome in every sample: 0 or 1.</param>
    /// <exception cref="AnalysisException">They are too few, too many, not binary, or hold no tone.</exception>
    public static BitWeights Of(IReadOnlyList<double[]> decisions)
    {
        if (decisions.Count is < 2 or > MostDecisions || decisions.Any(column => column.Length != decisions[0].Length))
        {
            throw new AnalysisException($"Bit weights need 2 to {MostDecisions} columns of decisions, all of one length; there are {decisions.Count}.");
        }

        Record.Require(decisions[0], 20 * decisions.Count, $"Weighing {decisions.Count} bits");
        foreach (var (index, column) in decisions.Index())
        {
            if (column.AsSpan().IndexOfAnyExcept(0, 1) is >= 0 and var stray)
            {
                throw new AnalysisException(FormattableString.Invariant($"Decision {index + 1} of sample {stray} is {column[stray]}, not 0 or 1."));
            }
        }

        return new BitWeights(decisions);
    }

    private static double Quality(SineFit fit) => fit.Amplitude * fit.Amplitude / fit.NoiseVariance;

    private static double[] Combine(IReadOnlyList<double[]> decisions, double[] weights)
    {
        var sum = new double[decisions[0].Length];
        for (var i = 0; i < weights.Length; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(decisions[i], weights[i], sum, sum);
        }

        return sum;
    }
}
