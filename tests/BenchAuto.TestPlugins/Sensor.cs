using BenchAuto.Sdk;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.TestPlugins;

[ChipPlugin("sensor", "Puts out 2 mV for each kelvin, and draws what 1 kΩ would")]
public sealed class Sensor : IChipPlugin, IDie
{
    public IReadOnlyDictionary<string, PinKind> Pins { get; } = new Dictionary<string, PinKind> { ["vdd"] = PinKind.Supply, ["out"] = PinKind.AnalogOutput };

    public IReadOnlyList<ModelParameter> Parameters => [];

    public IReadOnlyList<Defect> Defects => [];

    public IDie CreateDie(IReadOnlyDictionary<ModelParameter, double> parameters) => this;

    public double Current(string pin, double volts, IDiePins pins) => volts / 1e3;

    public Signal Output(string pin, IDiePins pins) => new(Math.Min(2e-3 * pins.Kelvins, pins.Voltage("vdd").Offset));
}
