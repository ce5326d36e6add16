using System.Collections.Immutable;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Sdk.Measurements;

/// <summary>Everything that a point acquired. It is stored whole, so analysis can be repeated without the bench.</summary>
/// <param name="Samples">The main record; empty if there are only <see cref="Series"/>.</param>
public sealed record Capture(double[] Samples)
{
    /// <summary>Samples per second; null if unknown.</summary>
    public double? Rate { get; init; }

    /// <summary>The stated accuracy of <see cref="Rate"/>, as a fraction.</summary>
    public double RateAccuracy { get; init; }

    /// <summary>The resolution, if the samples are codes from 0 to 2^bits − 1.</summary>
    public int? Bits { get; init; }

    /// <summary>Of the samples: LSB for codes, and none if it is not known.</summary>
    public Unit Unit { get; init; }

    /// <summary>The number of the first sample, if the record was cut from a longer one.</summary>
    public long FirstSample { get; init; }

    /// <summary>Further records, by name.</summary>
    public ImmutableDictionary<string, double[]> Series { get; init; } = ImmutableDictionary<string, double[]>.Empty;

    /// <summary>Single numbers that analysis needs, such as the amplitude applied.</summary>
    public ImmutableDictionary<string, double> Facts { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>What went amiss while acquiring. The host reports these with the analysis's own.</summary>
    public ImmutableList<Warning> Warnings { get; init; } = [];

    public Capture With(string fact, double value) => this with { Facts = Facts.SetItem(fact, value) };

    public Capture With(string series, double[] values) => this with { Series = Series.SetItem(series, values) };

    public double? Fact(string name) => Facts.TryGetValue(name, out var value) ? value : null;
}
