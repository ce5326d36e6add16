using BenchAuto.Engine.Benches;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Safety;

/// <summary>What a generator must put out, open circuit, for a pin to receive a waveform through its fixtures and load.</summary>
internal sealed class Drive
{
    private readonly GeneratorPort port;

    private Drive(Pin pin, Wire wire, GeneratorPort port, IEnumerable<Waveform> atPin)
    {
        (Pin, Wire, this.port) = (pin, wire, port);
        AtSource = [.. atPin.Select(leg => wire.Shifter is { } shifter
            ? Waveform.Clock(leg.Frequency, shifter.Input)
            : leg with { PeakToPeak = leg.PeakToPeak / Gain(leg.Frequency), Offset = leg.Offset / Gain(0) })];
    }

    public Pin Pin { get; }

    public Wire Wire { get; }

    public GeneratorPort Port => port;

    /// <summary>One for each of the wire's ports.</summary>
    public IReadOnlyList<Waveform> AtSource { get; }

    /// <summary>The data sheet's errors as they arrive at the pin. The legs' errors are taken to add.</summary>
    public SourceQuality Quality
    {
        get
        {
            var leg = AtSource[0];
            var harmonic = leg.Frequency * (AtSource.Count == 2 ? 3 : 2);
            return new SourceQuality(
                leg.PeakToPeak > 0 ? port.AmplitudeAccuracy.At(leg.PeakToPeak) / leg.PeakToPeak : 0,
                AtSource.Sum(each => port.OffsetAccuracy.At(each.Offset)) * Gain(0),
                port.Distortion * Gain(harmonic) / Gain(leg.Frequency),
                port.NoiseDensity.At(leg.PeakToPeak) * Gain(0) * Math.Sqrt(AtSource.Count * Wire.Through.OfType<LowPass>().Select(filter => filter.NoiseBandwidth).Append(port.MaxFrequency).Min()));
        }
    }

    /// <summary>Null if no generator is wired to the pin.</summary>
    public static Drive? OfInput(Stimulus stimulus, Pin pin, Wire wire)
    {
        var asked = stimulus.Waveform.Shape == Shape.Dc ? Waveform.Dc(stimulus.Waveform.Offset) : stimulus.Waveform;
        var half = asked with { PeakToPeak = asked.PeakToPeak / 2 };
        return Of(pin, wire, pin.Kind == PinKind.DifferentialInput
            ? [half with { Offset = pin.Level + asked.Offset / 2 }, half with { Offset = pin.Level - asked.Offset / 2, IsInverted = !asked.IsInverted }]
            : [asked with { Offset = pin.Level + asked.Offset }]);
    }

    public static Drive? OfClock(Pin pin, Wire wire) => Of(pin, wire, [Waveform.Clock(pin.Frequency, pin.Level)]);

    /// <summary>Volts at the pin for each volt at the source.</summary>
    public double Gain(double frequency) => Wire.Response(frequency, port.Impedance, Pin.Impedance).Magnitude;

    private static Drive? Of(Pin pin, Wire wire, Waveform[] atPin) => wire.To is [{ Port: GeneratorPort port }, ..] ? new Drive(pin, wire, port, atPin) : null;
}
