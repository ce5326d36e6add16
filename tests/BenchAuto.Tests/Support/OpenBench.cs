using BenchAuto.Emulation;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Checking;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Running;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;

namespace BenchAuto.Tests.Support;

/// <summary>A dry run whose bench the test can reach into.</summary>
internal sealed class OpenBench(Workspace work, CheckedPlan plan, EmulatedLab lab) : ILab, IAsyncDisposable
{
    public EmulatedLab Lab => lab;

    public string Folder { get; private set; }

    /// <summary>Addresses that stand in for the emulators' own.</summary>
    public Dictionary<string, string> Detours { get; } = [];

    public bool IsRealTime => false;

    public IReadOnlyList<string> Overstress => lab.Overstress;

    public InstrumentDefinition this[string name] => plan.Plan.Bench.Instruments.Single(instrument => instrument.Name == name);

    public static async Task<OpenBench> StartAsync(Workspace work)
    {
        var plan = work.Load("reference=off");
        return new OpenBench(work, plan, await EmulatedLab.StartAsync(plan.Plan, Rack.Needed(plan), new Scene()));
    }

    public async Task<RunEnd> RunAsync(Action<PointResult> finished, CancellationToken cancellation = default)
    {
        using var store = RunWriter.Create(work["results"], RunRequest.Describe(plan) with { IsDryRun = true }, plan.Plan.Files.Copies);
        Folder = store.Folder;
        return await new Runner(plan, store, this) { Finished = finished }.RunAsync(cancellation);
    }

    public Task<Outcome> ShowAsync() => Workspace.ToolAsync("show", Folder, "--json");

    public string AddressOf(InstrumentDefinition instrument) => Detours.GetValueOrDefault(instrument.Name) ?? lab.AddressOf(instrument);

    public TimeSpan TimeoutOf(InstrumentDefinition instrument) => Detours.ContainsKey(instrument.Name) ? TimeSpan.FromSeconds(1) : instrument.Timeout;

    public Task WaitAsync(TimeSpan time, CancellationToken cancellation) => lab.WaitAsync(time, cancellation);

    public Task PromptAsync(string prompt, string answer, Setup setup, CancellationToken cancellation) => lab.PromptAsync(prompt, answer, setup, cancellation);

    public void BeginPoint(string key, IReadOnlyList<Condition> conditions, bool isRepeat) => lab.BeginPoint(key, conditions, isRepeat);

    public ValueTask DisposeAsync() => lab.DisposeAsync();
}
