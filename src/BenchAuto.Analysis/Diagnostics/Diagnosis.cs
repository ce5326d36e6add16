namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Something that is wrong with a record.</summary>
/// <param name="Code">A fixed word for scripts, such as <c>clipping</c>.</param>
/// <param name="Message">The cause, the place and what to do.</param>
public sealed record Diagnosis(string Code, string Message)
{
    internal static Diagnosis Of(string code, FormattableString message) => new(code, FormattableString.Invariant(message));
}

/// <summary>What is known of a record beside its samples.</summary>
public sealed record RecordFacts
{
    /// <summary>Samples per second. Mains hum cannot be recognized without it.</summary>
    public double? Rate { get; init; }

    /// <summary>The converter's resolution. Low bits that are always zero are taken for padding from two up without it, and from four up with it.</summary>
    public int? Bits { get; init; }

    /// <summary>The number that messages give the first sample, for a record cut from a longer one.</summary>
    public long FirstSample { get; init; }
}
