using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Safety;
using BenchAuto.Sdk.Chips;

namespace BenchAuto.Emulation.Nets;

/// <summary>Watches the die's pins at every change of an output, however brief, and keeps the first offense of each kind.</summary>
internal sealed class StressRecord(ChipDefinition definition, Action<string>? announce)
{
    // Beyond this a pin's protection diode feeds an unpowered chip.
    private const double DiodeKnee = 0.3;

    // Instruments are this far off when they are told a level that is exactly at the rating.
    private const double Slack = 0.02;

    private readonly Dictionary<(string Pin, bool IsUnpowered), string> incidents = [];

    public IReadOnlyList<string> Incidents => [.. incidents.Values];

    public void Inspect(Board board)
    {
        var chip = definition.At(board.Conditions);
        var dead = chip.Supplies.FirstOrDefault(supply => Math.Abs(supply.Level) < DiodeKnee);
        foreach (var pin in chip.Pins.Where(pin => pin.Kind is not (PinKind.DigitalOutput or PinKind.AnalogOutput) && board.Setup.Wires[pin.Name].To.Count > 0))
        {
            var legs = board.Legs(pin.Name);
            var (low, high) = pin.IsCurrent && board.Settle(pin.Name).Amperes is var amperes ? (amperes, amperes) : (legs.Min(leg => leg.Low), legs.Max(leg => leg.High));
            var slack = Slack * Math.Max(Math.Abs(low), Math.Abs(high));
            if (dead is not null && pin.Kind != PinKind.Supply && legs.Max(leg => leg.High) > DiodeKnee)
            {
                Add(pin, isUnpowered: true, $"{pin.Name} was at {Ratings.Volts(legs.Max(leg => leg.High))} while {dead.Name} was off.");
            }
            else if ((low, high) != (0, 0) && (high > pin.Max + slack || low < pin.Min - slack))
            {
                Add(pin, isUnpowered: false, FormattableString.Invariant($"{pin.Name} spanned {low:G4} to {high:G4} {(pin.IsCurrent ? "A" : "V")}, and is rated for {pin.Min:G4} to {pin.Max:G4}."));
            }
        }
    }

    private void Add(Pin pin, bool isUnpowered, string incident)
    {
        if (incidents.TryAdd((pin.Name, isUnpowered), incident))
        {
            announce?.Invoke(incident);
        }
    }
}
