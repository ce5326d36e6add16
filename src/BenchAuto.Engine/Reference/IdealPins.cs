using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Plans;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Reference;

/// <summary>A model die between perfect instruments: exact levels, no noise, no loading, no waiting.</summary>
internal sealed class IdealPins : IPins, IDiePins
{
    private readonly Dictionary<string, Signal> voltages = [];
    private readonly IDie die;
    private readonly ChipDefinition definition;
    private readonly Chip chip;
    private readonly NoiseSource noise;

    public IdealPins(IDie die, ChipDefinition definition, PlannedPoint point, NoiseSource noise)
    {
        (this.die, this.definition, chip, this.noise) = (die, definition, point.Point.Chip, noise);
        Kelvins = Temperature.Kelvins(Temperature.Of(point.Conditions));
        foreach (var pin in chip.Pins)
        {
            voltages[pin.Name] = pin.Kind switch
            {
                PinKind.Supply or PinKind.Input => new Signal(pin.Level),
                PinKind.Clock => Signal.Of(Waveform.Clock(pin.Frequency, pin.Level)),
                _ => Signal.Zero,
            };
        }

        foreach (var bias in chip.Pins.Where(pin => pin.Kind == PinKind.Bias))
        {
            voltages[bias.Name] = new Signal(Settle(bias).Volts);
        }

        foreach (var (pin, isHigh) in definition.StrapsAt(point.Conditions))
        {
            voltages[pin] = new Signal(isHigh ? chip[pin].Level : 0);
        }

        die.Update(this);
        foreach (var write in definition.RegistersAt(point.Conditions))
        {
            die.Transfer(write.Pin, write.Framing.Mode, write.Frame, this);
        }
    }

    public double Kelvins { get; }

    public Signal Voltage(string pin) => voltages[pin];

    public bool CanDrive(Stimulus stimulus) => true;

    public SourceQuality Quality(Stimulus stimulus) => default;

    public Task DriveAsync(Stimulus stimulus, CancellationToken cancellation)
    {
        var pin = chip[stimulus.Pin.Name];
        voltages[pin.Name] = Signal.Of(stimulus.Waveform with { Offset = stimulus.Waveform.Offset + (pin.Kind == PinKind.Input ? pin.Level : 0) });
        die.Update(this);
        return Task.CompletedTask;
    }

    public Task<Capture> ReadCodesAsync(int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (output, rate) = (definition.Output ?? throw new BenchException("The chip has no output."), chip.Output?.Rate ?? 1);
        var start = noise.Uniform();
        var sent = die.Convert(this, start, (count + 1) / rate, noise);
        sent = sent.Words.Length >= count || sent.Period == 0 ? sent : die.Convert(this, start, (count + 1) * sent.Period, noise);
        var codes = new double[sent.Words.Length >= count ? count : throw new BenchException("The model sends no codes.")];
        for (var i = 0; i < count; i++)
        {
            codes[i] = output.Code(sent.Words[i]);
        }

        return Task.FromResult(new Capture(codes) { Rate = 1 / sent.Period, Bits = output.Bits, Unit = Sdk.Quantities.Unit.Lsb });
    }

    public Task<DcReading> ReadSupplyAsync(Pin pin, double lineCycles, CancellationToken cancellation)
    {
        var (volts, amperes, _) = Settle(chip[pin.Name]);
        return Task.FromResult(new DcReading(volts, amperes, 0, 0));
    }

    public Task<AnalogRecord> ReadOutputAsync(Pin pin, TimeSpan duration, int count, CancellationToken cancellation)
    {
        var (signal, volts) = (die.Output(pin.Name, this), new double[count]);
        signal.Sample(noise.Uniform(), duration.TotalSeconds / count, volts);
        return Task.FromResult(new AnalogRecord(Array.ConvertAll(volts, level => level + noise.Normal(signal.NoiseRms)), count / duration.TotalSeconds, 0));
    }

    public Task WaitAsync(TimeSpan time, CancellationToken cancellation) => Task.CompletedTask;

    private Sdk.Emulation.OperatingPoint Settle(Pin pin) =>
        LoadLine.Solve(new DcSource(pin.IsCurrent, pin.Level, pin.IsCurrent ? pin.Compliance : double.PositiveInfinity), 0, volts => die.Current(pin.Name, volts, this));
}
