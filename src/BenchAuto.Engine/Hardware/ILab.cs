using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Input;

namespace BenchAuto.Engine.Hardware;

/// <summary>What lies around the instruments, and differs between a real bench and a dry run: addresses, time and the operator.</summary>
internal interface ILab
{
    /// <summary>Whether waits take their time.</summary>
    bool IsRealTime { get; }

    /// <summary>What the die has suffered beyond its ratings, which only an emulated one can tell.</summary>
    IReadOnlyList<string> Overstress { get; }

    string AddressOf(InstrumentDefinition instrument);

    TimeSpan TimeoutOf(InstrumentDefinition instrument);

    Task WaitAsync(TimeSpan time, CancellationToken cancellation);

    /// <summary>Has the operator do something. All sources are off.</summary>
    /// <param name="answer">What the operator types once it is done.</param>
    /// <param name="setup">The wiring that it leads to, if it is a change of wiring.</param>
    Task PromptAsync(string prompt, string answer, Setup? setup, CancellationToken cancellation);

    /// <summary>Names the attempt that follows, from which a dry run seeds its noise.</summary>
    /// <param name="isRepeat">Whether a fault spoiled an earlier attempt at it.</param>
    void BeginPoint(string key, IReadOnlyList<Condition> conditions, bool isRepeat);
}
