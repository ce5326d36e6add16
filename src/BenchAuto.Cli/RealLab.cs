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
        // A stray Enter, typed hours ago, must not pass for the word that an attenuator is in place.
        for (var answer = ""; !Names.Same(answer.Trim(), setup.Name);)
        {
            streams.Say($"\aAll sources are off. {prompt} Then type '{setup.Name}' and press Enter.");
            answer = await Task.Run(streams.Operator.ReadLine, CancellationToken.None).WaitAsync(cancellation)
                ?? throw new BenchException($"The setup '{setup.Name}' needs an operator, and there is no terminal. Run it from one, or switch the setup by relays.");
        }
    }

    public void BeginPoint(string key, IReadOnlyList<Condition> conditions)
    {
    }
}
