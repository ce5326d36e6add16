using BenchAuto.Sdk;
using BenchAuto.Sdk.Chips;

namespace BenchAuto.Chips.PgAdc;

/// <summary>
/// Rodríguez-Pérez, Delgado-Restituto and Medeiro, "A 515 nW, 0-18 dB Programmable Gain Analog-to-Digital Converter for
/// In-Channel Neural Recording Interfaces".
/// </summary>
[ChipPlugin("pg-adc", "8-bit switched-capacitor converter with a gain of 1 to 8 (Rodríguez-Pérez, Delgado-Restituto and Medeiro)")]
public sealed class PgAdcPlugin : IChipPlugin
{
    public IReadOnlyDictionary<string, PinKind> Pins { get; } = new Dictionary<string, PinKind>
    {
        ["vdd"] = PinKind.Supply,
        ["vin"] = PinKind.DifferentialInput,
        ["clk"] = PinKind.Clock,
        ["config"] = PinKind.Spi,
        ["sclk"] = PinKind.DigitalOutput,
        ["dout"] = PinKind.DigitalOutput,
        ["cs"] = PinKind.DigitalOutput,
    };

    public IReadOnlyList<ModelParameter> Parameters => Design.All;

    public IReadOnlyList<Defect> Defects { get; } =
    [
        new("stuck-bit", "Bit 2 of the output register is stuck low", new Dictionary<ModelParameter, double> { [Design.StuckLowBits] = 0b100 }),
        new("leaky-supply", "A 2 MΩ path from the supply to ground", new Dictionary<ModelParameter, double> { [Design.LeakageResistance] = 2e6 }),
        new("noisy-reference", "The reference carries 8 mV rms of noise", new Dictionary<ModelParameter, double> { [Design.ReferenceNoise] = 8e-3 }),
    ];

    public IDie CreateDie(IReadOnlyDictionary<ModelParameter, double> parameters) => new PgAdcDie(parameters);
}
