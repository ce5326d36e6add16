using System.Numerics;
using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Benches;

/// <summary>An instrument's port, as in <c>smu.a</c>.</summary>
internal sealed record Terminal(InstrumentDefinition Instrument, Port Port)
{
    public override string ToString() => $"{Instrument.Name}.{Port.Name}";
}

/// <summary>What one pin is connected to.</summary>
/// <param name="To">One port; two for a differential pin, the positive leg first; none if it is left open or the board drives it.</param>
/// <param name="Through">From the instrument to the pin.</param>
internal sealed record Wire(string Pin, Location Where, IReadOnlyList<Terminal> To, IReadOnlyList<Fixture> Through)
{
    /// <summary>Whether an oscillator on the board drives this clock.</summary>
    public bool IsOnBoard { get; init; }

    /// <summary>Whether this input is tied to its common mode on the board.</summary>
    public bool IsShorted { get; init; }

    public LevelShifter? Shifter => Through.OfType<LevelShifter>().LastOrDefault();

    public double SeriesResistance => Through.OfType<Shunt>().Sum(shunt => shunt.Ohms);

    public TimeSpan SettlingTime => TimeSpan.FromSeconds(Math.Min(Through.OfType<LowPass>().Sum(filter => filter.SettlingTime), 1e6));

    /// <summary>The voltage at the pin for each open-circuit volt of the source.</summary>
    public Complex Response(double frequency, double sourceImpedance, double pinImpedance)
    {
        var (response, impedance) = (Complex.One, sourceImpedance);
        foreach (var fixture in Through)
        {
            response *= fixture is Shunt ? 1 : fixture.Response(frequency) / (1 + impedance / fixture.InputImpedance);
            impedance = fixture is Shunt shunt ? impedance + shunt.Ohms : fixture.OutputImpedance;
        }

        return response / (1 + impedance / pinImpedance);
    }

    /// <summary>The high level that arrives when the sending end drives <paramref name="high"/>.</summary>
    public double Shifted(double high, IReadOnlyList<Condition> conditions) => Shifter?.Follows?.At(conditions) ?? high;
}

/// <summary>One wiring of the bench.</summary>
/// <param name="Relays">The level of every relay line of the bench.</param>
/// <param name="Prompt">What the operator must do to get it; null if relays are enough.</param>
internal sealed record Setup(string Name, IReadOnlyDictionary<string, Wire> Wires, IReadOnlyDictionary<Terminal, bool> Relays, string? Prompt)
{
    public const string DefaultName = "default";
}
