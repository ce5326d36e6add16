using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Benches;

/// <summary>Reads wiring, and checks that each pin has the kind of port that it needs.</summary>
/// <param name="instruments">An entry is null where it could not be read, which has been reported already.</param>
internal sealed class WiringReader(
    ChipDefinition chip, IReadOnlyList<(string Name, InstrumentDefinition? Value)> instruments, IReadOnlyList<(string Name, Fixture? Value)> fixtures)
{
    /// <param name="isComplete">Whether every pin must be named.</param>
    public Dictionary<string, Wire> Read(Field wiring, IReadOnlyDictionary<string, Wire> inherited, bool isComplete)
    {
        var wires = new Dictionary<string, Wire>(inherited);
        var entries = wiring.Entries();
        var strays = new List<string>();
        foreach (var field in entries)
        {
            if (field.KeyAmong("pin", chip.Pins, pin => pin.Name) is { } pin)
            {
                wires[pin.Name] = ReadWire(pin, field);
            }
            else
            {
                strays.Add(Names.Suggest(field.Key, chip.Pins.Select(known => known.Name)));
            }
        }

        foreach (var pin in chip.Pins.Where(pin => isComplete && !wires.ContainsKey(pin.Name) && !strays.Contains($"Did you mean '{pin.Name}'?")))
        {
            var orOpen = CanBeOpen(pin) ? $", or '{pin.Name}: open' if no step needs it" : "";
            wiring.Problems.Add(wiring.KeyWhere, $"the pin '{pin.Name}' ({pin.Where}) is not wired", $"Add '{pin.Name}: instrument.port' under 'wiring'{orOpen}.");
        }

        foreach (var shared in wires.Values.SelectMany(wire => wire.To, (wire, terminal) => (Wire: wire, Terminal: terminal)).GroupBy(use => use.Terminal).Where(uses => uses.Count() > 1))
        {
            wiring.Problems.Add(shared.Last().Wire.Where, $"{shared.Key} is wired to both {shared.First().Wire.Pin} and {shared.Last().Wire.Pin}", "Give each its own port.");
        }

        return wires;
    }

    public Dictionary<Terminal, bool> ReadRelays(Field? relays)
    {
        var levels = new Dictionary<Terminal, bool>();
        foreach (var field in relays?.Entries() ?? [])
        {
            if (ReadTerminal(field with { Node = new ScalarNode(field.KeyWhere, field.Key) }, "a relay", port => port is DigitalPort, "a digital line") is { } line)
            {
                levels[line] = field.Choice("high", "low") == "high";
            }
        }

        return levels;
    }

    public Chamber? ReadChamber(Field? field)
    {
        var section = field?.Node is MapNode ? field.Section() : null;
        var (to, within, timeout) = (section is null ? field : section.Required("to"), section?["within"]?.Positive(Unit.Celsius), section?["timeout"]?.Number(Unit.Second, 1, 1e6));
        section?.Close();
        if (to is not null && chip.Defaults.Find(Temperature.Name) is null)
        {
            // One bench serves many chips, and this one says nothing of temperature.
            return null;
        }

        return to is not null && ReadTerminal(to, "'chamber'", port => port is ChamberPort, "a temperature chamber") is { } terminal
            ? new Chamber(terminal, within ?? 1, TimeSpan.FromSeconds(timeout ?? 7200))
            : null;
    }

    private bool CanBeOpen(PinDefinition pin) => pin.Kind != PinKind.Supply
        && !chip.Settings.Any(setting => setting.Register?.Pin == pin.Name || setting.Straps.Contains(pin.Name) || setting.Bias?.Pin == pin.Name);

    private static (Func<Port, bool> Fits, string Noun) Needs(PinKind kind) => kind switch
    {
        PinKind.Supply or PinKind.Bias => (port => port is SourceMeterPort, "a source meter"),
        PinKind.Input or PinKind.DifferentialInput or PinKind.Clock => (port => port is GeneratorPort, "a generator"),
        PinKind.Spi => (port => port is SpiPort, "an SPI port"),
        PinKind.DigitalInput => (port => port is DigitalPort, "a digital line"),
        PinKind.DigitalOutput => (port => port is LogicPort, "a logic analyzer's channel"),
        _ => (port => port is AnalogPort, "a voltmeter or an oscilloscope"),
    };

    private Wire ReadWire(PinDefinition pin, Field field)
    {
        if ((field.Is("open", "short") && CanBeOpen(pin)) || (field.Is("board") && pin.Kind == PinKind.Clock))
        {
            return new Wire(pin.Name, field.Where, [], []) { IsOnBoard = field.Is("board"), IsShorted = field.Is("short") };
        }

        var section = field.Node is MapNode ? field.Section() : null;
        var (to, through) = section is null ? (field, null) : (section.Required("to"), section["through"]);
        section?.Close();
        var (fits, noun) = Needs(pin.Kind);
        var ports = to?.Items() ?? [];
        var terminals = ports.Select(port => ReadTerminal(port, pin.Name, fits, noun)).OfType<Terminal>().ToList();
        if (to is not null && (pin.Kind == PinKind.DifferentialInput ? ports.Count != 2 || terminals.DistinctBy(leg => leg.Instrument).Count() > 1 : ports.Count != 1))
        {
            to.Reject(
                $"{pin.Name} cannot be wired this way",
                pin.Kind == PinKind.DifferentialInput ? "Give two channels of one generator, the positive leg first: [awg.1, awg.2]." : "Give one port.");
        }

        var path = new List<Fixture>();
        foreach (var named in through?.Items() ?? [])
        {
            if (Find(named, "fixture", named.Text(), fixtures) is { } fixture)
            {
                path.Add(fixture);
                if (!fixture.Suits(pin.Kind) || (fixture is LevelShifter && through?.Items().Count > 1))
                {
                    named.Reject($"{fixture.Name} cannot serve the {PinDefinition.Word(pin.Kind)} pin {pin.Name} here", "Remove it; a level shifter stands alone, and only before a digital pin.");
                }
            }
        }

        return new Wire(pin.Name, field.Where, terminals, path);
    }

    private Terminal? ReadTerminal(Field field, string user, Func<Port, bool> fits, string noun)
    {
        if (field.Text() is not { } text)
        {
            return null;
        }

        if (text.Split('.') is not [var name, var portName])
        {
            field.Reject($"{user} needs {noun}, but {Names.Quote(text)} is not a port", "Write instrument.port, such as smu.a.");
            return null;
        }

        if (Find(field, "instrument", name, instruments) is not { } instrument
            || field.Find(portName, field.Where, $"port of {instrument.Name}", instrument.Ports, port => port.Name) is not { } port)
        {
            return null;
        }

        if (!fits(port))
        {
            field.Reject($"{user} needs {noun}, and {text} is not one", "Wire it to another port; 'benchauto plugins' lists each driver's.");
            return null;
        }

        return new Terminal(instrument, port);
    }

    private static T? Find<T>(Field field, string noun, string? name, IReadOnlyList<(string Name, T? Value)> declared)
        where T : class => name is not null && field.Find(name, field.Where, noun, declared.Select(entry => entry.Name), known => known) is { } found
            ? declared.First(entry => entry.Name == found).Value
            : null;
}
