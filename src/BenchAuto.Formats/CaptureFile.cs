using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats;

/// <summary>What a file holds.</summary>
/// <param name="Format">A fixed word for scripts, such as <c>rigol-csv</c>.</param>
public sealed record CaptureFile(string Format, IReadOnlyList<Channel> Channels);

public abstract record Channel(string Name)
{
    /// <summary>Samples per second; null if the file does not say, or they are not evenly spaced.</summary>
    public double? Rate { get; init; }
}

/// <param name="Samples">In SI units. A missing sample is NaN.</param>
public sealed record AnalogChannel(string Name, double[] Samples) : Channel(Name)
{
    public string? Unit { get; init; }
}

public sealed record LogicChannel(string Name, LogicTrace Trace) : Channel(Name);
