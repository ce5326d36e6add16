using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Chips;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>Turns every wired output off and reads it back. It trusts no memory of what is on, and cannot be canceled.</summary>
internal sealed class SafeState(Rack rack, ChipDefinition chip, BenchDefinition bench)
{
    /// <summary>Signals, then supplies in reverse order, then relays.</summary>
    /// <returns>What could not be confirmed off, and why.</returns>
    public async Task<IReadOnlyList<string>> EnforceAsync()
    {
        var unconfirmed = await RemoveSignalsAsync();
        var supplies = chip.PowerUp.Reverse().SelectMany(Outputs).ToList();
        if (unconfirmed.Count > 0)
        {
            // A live input on an unpowered chip is worse than a current-limited supply left on.
            var left = new List<string>();
            foreach (var supply in chip.Sequence.SelectMany(Outputs))
            {
                left.AddRange(await TryAsync(supply, output => Task.CompletedTask) is null ? [] : [$"{supply.Terminal} ({supply.Use}) was left as it was, since a signal may still be on."]);
            }

            return [.. unconfirmed, .. left];
        }

        unconfirmed = await TurnOffAsync(supplies);
        return unconfirmed.Count > 0 ? unconfirmed : await TurnOffAsync(bench.Relays.Select(line => (line, "a relay")));
    }

    /// <summary>Everything but the supplies; each instrument at the same time, so that one that hangs does not hold up the others.</summary>
    public async Task<List<string>> RemoveSignalsAsync()
    {
        var signals = chip.Pins.Where(pin => !pin.IsSourced).SelectMany(Outputs);
        List<string> unconfirmed = [.. (await Task.WhenAll(signals.GroupBy(output => output.Terminal.Instrument).Select(TurnOffAsync))).SelectMany(result => result)];

        // A signal may be rated against a bias, such as a reference, as well as against a supply.
        return unconfirmed.Count > 0 ? unconfirmed : await TurnOffAsync(chip.Pins.Where(pin => pin.Kind == PinKind.Bias).Reverse().SelectMany(Outputs));
    }

    private IEnumerable<(Terminal Terminal, string Use)> Outputs(PinDefinition pin) =>
        bench.Setups.SelectMany(setup => setup.Wires[pin.Name].To).Where(terminal => terminal.Port is not LogicPort).Distinct().Select(terminal => (terminal, pin.Name));

    private async Task<List<string>> TurnOffAsync(IEnumerable<(Terminal Terminal, string Use)> outputs)
    {
        var unconfirmed = new List<string>();
        foreach (var output in outputs)
        {
            if (await TryAsync(output, port => port.TurnOffAsync(CancellationToken.None)) is { } reason)
            {
                unconfirmed.Add($"{output.Terminal} ({output.Use}) could not be confirmed off: {reason}");
            }
        }

        return unconfirmed;
    }

    /// <returns>Null if the output then reads as off; otherwise why not. A second try starts from a new connection.</returns>
    private async Task<string?> TryAsync((Terminal Terminal, string Use) output, Func<IOutput, Task> act)
    {
        string? reason = null;
        for (var attempt = 0; attempt < 2; attempt++)
        {
            try
            {
                await (attempt > 0 ? rack[output.Terminal.Instrument].ConnectAsync(CancellationToken.None) : Task.CompletedTask);
                await rack.TellAsync(output.Terminal, act, CancellationToken.None);
                if (!await rack.AskAsync<IOutput, bool>(output.Terminal, port => port.IsOnAsync(CancellationToken.None), CancellationToken.None))
                {
                    return null;
                }

                reason = "it still reads as on.";
            }
            catch (BenchException failure)
            {
                reason = failure.Message;
            }
        }

        return reason;
    }
}
