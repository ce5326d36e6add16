using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Checking;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>The instruments of a run.</summary>
internal sealed class Rack(IEnumerable<InstrumentDefinition> instruments, ILab lab, Transcript transcript) : IAsyncDisposable
{
    // A logic analyzer is replayed from the codes that it gave, without its driver.
    private readonly Dictionary<InstrumentDefinition, Replay?> recordings = instruments.ToDictionary(instrument => instrument, instrument => RecordingOf(instrument, lab));

    private readonly Dictionary<InstrumentDefinition, InstrumentLink> links =
        instruments.Where(instrument => RecordingOf(instrument, lab) is null).ToDictionary(instrument => instrument, instrument => new InstrumentLink(instrument, lab.AddressOf(instrument), lab.TimeoutOf(instrument), transcript));

    public IReadOnlyList<InstrumentInfo> Identities =>
        [.. links.Values.Where(link => link.Identity is not null).Select(link => new InstrumentInfo(link.Definition.Name, link.Definition.Driver.Entry.Name, link.Address, link.Identity ?? ""))];

    public IEnumerable<InstrumentDefinition> Instruments => links.Keys;

    public InstrumentLink this[InstrumentDefinition instrument] => links[instrument];

    /// <summary>Every instrument that could drive the chip, since each must be made safe, and the logic analyzer if a step reads codes.</summary>
    public static IReadOnlyList<InstrumentDefinition> Needed(CheckedPlan plan) => plan.Plan.Bench is { } bench && plan.Setups.Any()
        ? [.. bench.Instruments.Intersect(bench.Terminals.Where(terminal => terminal.Port is not LogicPort || plan.Costs.Any(cost => cost.ReadsCodes)).Select(terminal => terminal.Instrument))]
        : [];

    /// <summary>Tries all that are not connected, so that one message names every instrument that cannot be reached.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        var attempts = links.Values.Where(link => !link.IsConnected).Select(link => link.ConnectAsync(cancellation)).ToList();
        await Task.WhenAll(attempts).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        if (attempts.Exists(attempt => attempt.IsFaulted))
        {
            throw new BenchException(string.Join('\n', attempts.Select(attempt => attempt.Exception?.InnerException?.Message).OfType<string>()));
        }
    }

    public async Task ResetAsync(IEnumerable<Terminal> terminals, CancellationToken cancellation)
    {
        foreach (var ports in terminals.Where(terminal => links.ContainsKey(terminal.Instrument)).GroupBy(terminal => terminal.Instrument, terminal => terminal.Port.Name))
        {
            await links[ports.Key].UseAsync((driver, token) => Tasks.Done(driver.ResetAsync([.. ports], token)), TimeSpan.Zero, cancellation);
        }
    }

    public Task<bool> HasRestartedAsync(InstrumentDefinition instrument, CancellationToken cancellation) =>
        links[instrument].UseAsync((driver, token) => driver.HasRestartedAsync(token), TimeSpan.Zero, cancellation);

    /// <param name="busy">How long the operation itself may take.</param>
    public Task<T> AskAsync<TRole, T>(Terminal terminal, Func<TRole, CancellationToken, Task<T>> ask, CancellationToken cancellation, TimeSpan busy = default)
        where TRole : IRole => links[terminal.Instrument].UseAsync((driver, token) => ask((TRole)driver.Role(terminal.Port.Name), token), busy, cancellation);

    public Task TellAsync<TRole>(Terminal terminal, Func<TRole, CancellationToken, Task> tell, CancellationToken cancellation, TimeSpan busy = default)
        where TRole : IRole => AskAsync<TRole, bool>(terminal, (role, token) => Tasks.Done(tell(role, token)), cancellation, busy);

    public Task<bool> IsOnAsync(Terminal terminal, CancellationToken cancellation) => AskAsync<IOutput, bool>(terminal, (output, token) => output.IsOnAsync(token), cancellation);

    /// <summary>The deadline allows for autozero and autoranging, which repeat the integration.</summary>
    public Task<DcReading> MeasureAsync(Terminal terminal, double lineCycles, CancellationToken cancellation) =>
        AskAsync<ISourceMeter, DcReading>(terminal, (meter, token) => meter.MeasureAsync(lineCycles, token), cancellation, TimeSpan.FromSeconds(8 * lineCycles / 50));

    /// <summary>The deadline allows for exporting the capture.</summary>
    public async Task<CodeRecord> CaptureAsync(Terminal terminal, LogicRequest request, Func<IReadOnlyList<Sdk.Signals.LogicTrace>, CodeRecord> decode, CancellationToken cancellation)
    {
        var record = recordings.GetValueOrDefault(terminal.Instrument)?.NextCodes() ?? await AskAsync<ILogicAnalyzer, CodeRecord>(
            terminal, (analyzer, token) => analyzer.CaptureAsync(request, decode, token), cancellation, busy: TimeSpan.FromSeconds(15) + 30 * request.Duration);
        transcript.Write(terminal.Instrument.Name, record);
        return record;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var link in links.Values)
        {
            await link.DisposeAsync();
        }
    }

    private static Replay? RecordingOf(InstrumentDefinition instrument, ILab lab) => instrument.Ports.All(port => port is LogicPort) ? Replay.At(lab.AddressOf(instrument), instrument.Name) : null;
}
