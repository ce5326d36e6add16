using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Plans;
using BenchAuto.Engine.Safety;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Hardware;

/// <summary>The pins of a real or emulated chip, for one point. It is all that a measurement can reach of the bench.</summary>
internal sealed class BenchPins(Rack rack, Sources sources, ChipDefinition definition, PlannedPoint point, Setup setup) : IPins
{
    private readonly HashSet<string> driven = [];

    private Chip Chip => point.Point.Chip;

    public bool CanDrive(Stimulus stimulus) => Object(stimulus) is null;

    public SourceQuality Quality(Stimulus stimulus) => DriveOf(stimulus)?.Quality ?? default;

    public async Task DriveAsync(Stimulus stimulus, CancellationToken cancellation)
    {
        if (Object(stimulus) is { } objection)
        {
            throw new HazardException($"Refused: {objection.Message}.");
        }

        driven.Add(stimulus.Pin.Name);
        await (DriveOf(stimulus) is { } drive ? sources.DriveAsync(drive, cancellation) : Task.CompletedTask);
    }

    public async Task<Capture> ReadCodesAsync(int count, CancellationToken cancellation)
    {
        await RestInputsAsync(cancellation);
        var output = definition.Output ?? throw new HazardException("The chip file has no 'output' to read codes from.");
        var (probe, objection) = Probe.Of(output, Chip, setup, point.Conditions);
        return await new CodeReader(rack, output, Chip, probe ?? throw new HazardException($"Refused: {objection?.Message}.")).ReadAsync(count, cancellation);
    }

    public async Task<DcReading> ReadSupplyAsync(Pin pin, double lineCycles, CancellationToken cancellation)
    {
        await RestInputsAsync(cancellation);
        var wire = setup.Wires[Chip[pin.Name].Name];
        var terminal = wire.To is [{ Port: SourceMeterPort } meter] ? meter : throw new HazardException($"{pin.Name} is not wired to a source meter.");
        var reading = await rack.MeasureAsync(terminal, lineCycles, cancellation);
        return reading with { Volts = reading.Volts - reading.Amperes * wire.SeriesResistance };
    }

    public async Task<AnalogRecord> ReadOutputAsync(Pin pin, TimeSpan duration, int count, CancellationToken cancellation)
    {
        await RestInputsAsync(cancellation);
        var (own, wire) = (Chip[pin.Name], setup.Wires[Chip[pin.Name].Name]);
        var terminal = wire.To is [{ Port: AnalogPort } input] ? input : throw new HazardException($"{pin.Name} is not wired to a voltmeter or an oscilloscope.");
        var gain = wire.Response(0, double.IsFinite(own.Impedance) ? own.Impedance : 0, ((AnalogPort)terminal.Port).Impedance).Magnitude;

        // An output stays between its supplies.
        var rails = Chip.Supplies.Select(supply => supply.Level * gain).Append(0).ToList();
        var busy = TimeSpan.FromSeconds(10) + 25 * duration + count * TimeSpan.FromMilliseconds(terminal.Port is ScopePort ? 0.05 : 2);
        var record = terminal.Port is ScopePort
            ? await rack.AskAsync<IOscilloscope, AnalogRecord>(terminal, (scope, token) => scope.CaptureAsync(new ScopeRequest(duration, count, rails.Min(), rails.Max()), token), cancellation, busy)
            : await rack.AskAsync<IVoltmeter, AnalogRecord>(terminal, (meter, token) => meter.MeasureAsync(50 * duration.TotalSeconds / count, count, token), cancellation, busy);
        return new AnalogRecord(Array.ConvertAll(record.Volts, volts => volts / gain), record.Rate, record.Accuracy / gain);
    }

    public async Task WaitAsync(TimeSpan time, CancellationToken cancellation)
    {
        await RestInputsAsync(cancellation);
        await sources.WaitAsync(time, cancellation);
    }

    // Ratings come from the host's own chip, whatever a plugin puts in the stimulus's pin.
    private Objection? Object(Stimulus stimulus) => Ratings.Check(stimulus, Chip[stimulus.Pin.Name], setup.Wires[stimulus.Pin.Name]);

    private Drive? DriveOf(Stimulus stimulus) => Drive.OfInput(stimulus, Chip[stimulus.Pin.Name], setup.Wires[stimulus.Pin.Name]);

    /// <summary>So that no result depends on what the point before left on an input.</summary>
    private async Task RestInputsAsync(CancellationToken cancellation)
    {
        foreach (var input in Chip.Pins.Where(pin => pin.IsInput && !driven.Contains(pin.Name) && setup.Wires[pin.Name].To.Count > 0))
        {
            await DriveAsync(new Stimulus(input, Waveform.Dc(0)), cancellation);
        }
    }
}
