using BenchAuto.Engine.Benches;

namespace BenchAuto.Engine.Hardware;

/// <summary>What lies around the instruments, and differs between a real bench and a dry run: addresses, time and the operator.</summary>
internal interface ILab
{
    /// <summary>Whether waits take their time.</summary>
    bool IsRealTime { get; }

    /// <summary>What the die has suffered beyond its ratings, which only an emulated one can tell.</summary>
    IReadOnlyList<string> Overstress { get; }

    string AddressOf(InstrumentDefinition instrument);

    Task WaitAsync(TimeSpan time, CancellationToken cancellation);

    /// <summary>Has the operator rewire the bench. All sources are off.</summary>
    Task RewireAsync(Setup setup, string prompt, CancellationToken cancellation);

    /// <summary>Names the point that follows, from which a dry run seeds its noise.</summary>
    void BeginPoint(string key, IReadOnlyList<Input.Condition> conditions);
}
