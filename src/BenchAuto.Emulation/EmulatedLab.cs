using BenchAuto.Emulation.Servers;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plans;

namespace BenchAuto.Emulation;

/// <summary>Which die is on the virtual bench.</summary>
/// <param name="Die">Seeds its parameters and its noise.</param>
/// <param name="Fault">The name of one of the model's defects.</param>
internal sealed record DieChoice(string Die = "1", string? Fault = null);

/// <summary>A plan's bench with every instrument replaced by its emulator, and a die of the chip's model wired to them.</summary>
internal sealed class EmulatedLab : ILab, IAsyncDisposable
{
    private readonly Dictionary<InstrumentDefinition, EmulatorServer> servers = [];

    private EmulatedLab(VirtualBench bench, bool isRealTime) => (Bench, IsRealTime) = (bench, isRealTime);

    public VirtualBench Bench { get; }

    public bool IsRealTime { get; }

    public IReadOnlyList<string> Overstress => Bench.Overstress;

    /// <exception cref="InputException">The chip has no model, or no such defect.</exception>
    public static async Task<EmulatedLab> StartAsync(
        Plan plan, IReadOnlyList<InstrumentDefinition> instruments, DieChoice choice, bool isRealTime, Action<string>? announce, CancellationToken cancellation)
    {
        var lab = new EmulatedLab(Wire(plan, instruments.Count > 0, choice, isRealTime, announce), isRealTime);
        try
        {
            foreach (var instrument in instruments)
            {
                var emulator = instrument.Driver.Instance.CreateEmulator(lab.Bench.ViewOf(instrument.Name, instrument.Settings));
                lab.servers[instrument] = await EmulatorServer.StartAsync(emulator, 0, cancellation);
            }

            return lab;
        }
        catch
        {
            await lab.DisposeAsync();
            throw;
        }
    }

    public string AddressOf(InstrumentDefinition instrument) => servers[instrument].Address;

    public Task WaitAsync(TimeSpan time, CancellationToken cancellation) => Task.Delay(Bench.Spend(time), cancellation);

    public Task RewireAsync(Setup setup, string prompt, CancellationToken cancellation)
    {
        Bench.Rewire(setup);
        return Task.CompletedTask;
    }

    public void BeginPoint(string key, IReadOnlyList<Condition> conditions) => Bench.BeginPoint(key, conditions);

    public async ValueTask DisposeAsync()
    {
        foreach (var server in servers.Values)
        {
            await server.DisposeAsync();
        }
    }

    private static VirtualBench Wire(Plan plan, bool needsDie, DieChoice choice, bool isRealTime, Action<string>? announce)
    {
        var problems = new Problems();
        var defect = choice.Fault is null ? null : Field.Argument("--fault", choice.Fault, problems).Choice(plan.Chip.Model?.Plugin.Instance.Defects ?? [], known => known.Name);
        problems.ThrowIfAny();
        if (!needsDie || plan.Bench is null)
        {
            return new VirtualBench(isRealTime);
        }

        var model = plan.Chip.Model ?? throw new InputException(
            plan.Files.Chip.Root.Where, "the chip has no 'model', so there is no die to emulate", "Add one, or name a real bench with --bench.");
        var seed = $"die {choice.Die}";
        return new VirtualBench(plan.Chip, plan.Bench, model.Plugin.Instance.CreateDie(model.Draw(seed, defect)), seed, isRealTime, announce);
    }
}
