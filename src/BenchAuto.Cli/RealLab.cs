using BenchAuto.Cli.Presentation;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;

namespace BenchAuto.Cli;

/// <summary>The bench file's own addresses, the wall clock, and a person at the terminal.</summary>
internal sealed class RealLab(Streams streams) : ILab
{
    public bool IsRealTime => true;

    public IReadOnlyList<string> Overstress => [];

    public string AddressOf(InstrumentDefinition instrument) => instrument.Address;

    public TimeSpan TimeoutOf(InstrumentDefinition instrument) => instrument.Timeout;

    public Task WaitAsync(TimeSpan time, CancellationToken cancellation) => Task.Delay(time, cancellation);

    public async Task PromptAsync(string prompt, string answer, Setup? setup, CancellationToken cancellation)
    {
        // A stray Enter, typed hours ago, must not pass for the word that an attenuator is in place.
        for (var typed = ""; !Names.Same(typed.Trim(), answer);)
        {
            streams.Say($"\aAll sources are off. {prompt} Then type '{answer}' and press Enter.");
            typed = await Task.Run(streams.Operator.ReadLine, CancellationToken.None).WaitAsync(cancellation)
                ?? throw new HazardException($"The run needs an operator ({prompt.TrimEnd('.')}), and there is no terminal. Resume it from one.");
        }
    }

    public void BeginPoint(string key, IReadOnlyList<Condition> conditions, bool isRepeat)
    {
    }
}
