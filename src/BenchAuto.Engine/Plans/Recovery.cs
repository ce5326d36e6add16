using BenchAuto.Engine.Input;

namespace BenchAuto.Engine.Plans;

/// <summary>What happens when a point goes wrong. A plan sets it, and a step may change it.</summary>
internal sealed record Recovery
{
    public static IReadOnlyList<string> Keys { get; } = ["retries", "retry-failed", "on-error", "timeout"];

    /// <summary>Further attempts after a fault of the bench.</summary>
    public int Retries { get; init; } = 3;

    /// <summary>Further attempts after a result that fails.</summary>
    public int RetriesOfFailures { get; init; }

    /// <summary>Whether the run goes on after a point that could not be acquired.</summary>
    public bool Skips { get; init; }

    /// <summary>How long a measurement may take to acquire; null to go by what it announced.</summary>
    public TimeSpan? Timeout { get; init; }

    public Recovery Read(Section section) => new()
    {
        Retries = section["retries"]?.Integer(0, 100) ?? Retries,
        RetriesOfFailures = section["retry-failed"]?.Integer(0, 100) ?? RetriesOfFailures,
        Skips = section["on-error"]?.Choice("stop", "skip") is { } choice ? choice == "skip" : Skips,
        Timeout = section["timeout"]?.Number(Sdk.Quantities.Unit.Second, 0.01, TimeSpan.FromDays(7).TotalSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : Timeout,
    };
}
