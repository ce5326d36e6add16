using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Results.Records;

/// <summary>One metric of one point, judged.</summary>
/// <param name="Value">NaN if it could not be had.</param>
internal sealed record MetricResult(string Name, Unit Unit, double Value, double Uncertainty, Bound Bound, Verdict Verdict)
{
    public Interval? Limit { get; init; }

    public Interval? Target { get; init; }

    public Prediction? Reference { get; init; }

    /// <summary>Why the verdict is not a pass.</summary>
    public string? Reason { get; init; }

    public bool? MeetsTarget => Target?.Holds(Value, Bound);

    /// <summary>The value with as many digits as its uncertainty warrants: <c>47.31 ± 0.09 dB</c>.</summary>
    public string Text => Figures.Measured(Value, Uncertainty, Unit, Bound);
}

/// <summary>A closed interval; an open side is infinite.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    public static Interval Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public Interval Intersect(Interval other) => new(Math.Max(Min, other.Min), Math.Min(Max, other.Max));

    /// <summary>False for NaN, and for a bound that leaves the truth free to be outside.</summary>
    public bool Holds(double value, Bound bound = Bound.Estimate) => value >= Min && value <= Max
        && (bound != Bound.AtMost || double.IsInfinity(Min)) && (bound != Bound.AtLeast || double.IsInfinity(Max));

    public string Text(Unit unit) =>
        double.IsInfinity(Min) ? $"≤ {Figures.Plain(Max, unit)}"
        : double.IsInfinity(Max) ? $"≥ {Figures.Plain(Min, unit)}"
        : $"{Figures.Plain(Min, unit)} to {Figures.Plain(Max, unit)}";
}

/// <summary>What the model expects.</summary>
/// <param name="Spread">The rms distance of the Monte Carlo dies from <paramref name="Value"/>.</param>
/// <param name="Tolerance">How far the measurement may be from it; null if the comparison decides nothing.</param>
internal sealed record Prediction(double Value, double Spread, double? Tolerance, Verdict? Verdict);
