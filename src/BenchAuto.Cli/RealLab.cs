using BenchAuto.Cli.Presentation;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Cli;

/// <summary>The bench file's own addresses, the wall clock, and a person at the terminal.</summary>
internal sealed class RealLab(Streams streams) : ILab
{
    public bool IsRealTime => true;

    public IReadOnlyList<string> Overstress => [];

    public string AddressOf(InstrumentDefinition instrument) => instrument.Address;

    public Task WaitAsync(TimeSpan time, CancellationToken cancellation) => Task.Delay(time, cancellation);

    public async Task RewireAsync(Setup setup, string prompt, CancellationToken cancellation)
    {
        streams.Say($"\aAll sources are off. {prompt} Then press Enter.");
        if (await Task.Run(streams.Operator.ReadLine, CancellationToken.None).WaitAsync(cancellation) is null)
        {
            throw new BenchException($"The setup '{setup.Name}' needs an operator, and there is no terminal. Run it from one, or switch the setup by relays.");
        }
    }

    public void BeginPoint(string key, IReadOnlyList<Condition> conditions)
    {
    }
}
