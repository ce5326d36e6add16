namespace BenchAuto.Analysis;

/// <summary>A figure and half the width of its 95% interval.</summary>
public readonly record struct Estimate(double Value, double Uncertainty)
{
    /// <summary>Standard deviations to either side that hold 95% of a normal distribution.</summary>
    public const double Coverage = 1.959964;

    public static Estimate Unknown => new(double.NaN, double.NaN);

    /// <summary>Whether the quantity was lost in the noise, so that the value is only a bound: the truth is at least this good.</summary>
    public bool IsBound { get; init; }

    public static Estimate FromDeviation(double value, double standardDeviation) => new(value, Coverage * standardDeviation);

    public Estimate Times(double factor) => this with { Value = Value * factor, Uncertainty = Uncertainty * Math.Abs(factor) };

    public Estimate Plus(double offset) => this with { Value = Value + offset };

    /// <summary>Adds an independent uncertainty, such as an instrument's stated accuracy.</summary>
    public Estimate Widened(double uncertainty) => this with { Uncertainty = double.Hypot(Uncertainty, uncertainty) };
}
