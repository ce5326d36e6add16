using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Safety;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Hardware;

/// <summary>Sets the bench's outputs, and remembers them so as not to send what has not changed.</summary>
internal sealed class Sources(Rack rack, ILab lab)
{
    private const int RampSteps = 5;
    private const double MostDrop = 0.01;

    private readonly Dictionary<Terminal, Waveform> waveforms = [];
    private readonly Dictionary<Terminal, (Pin Pin, DcSource Source, double Shunt)> levels = [];
    private readonly Dictionary<Terminal, bool> lines = [];

    /// <summary>To be told when outputs have been turned off.</summary>
    public void Forget(bool suppliesToo)
    {
        waveforms.Clear();
        lines.Clear();
        foreach (var terminal in levels.Where(level => suppliesToo || level.Value.Pin.Kind != PinKind.Supply).Select(level => level.Key).ToList())
        {
            levels.Remove(terminal);
        }
    }

    /// <summary>The limit is set and read back at zero level, before the output goes on; the level then moves in steps.</summary>
    public async Task SetLevelAsync(Pin pin, Wire wire, TimeSpan ramp, CancellationToken cancellation)
    {
        var terminal = wire.To[0];
        var goal = new DcSource(pin.IsCurrent, pin.Level, pin.Compliance);
        var present = levels.TryGetValue(terminal, out var known) ? known.Source : null;
        if (present == goal)
        {
            return;
        }

        if (present is null)
        {
            present = goal with { Level = 0 };
            await rack.TellAsync<ISourceMeter>(terminal, meter => meter.SetAsync(present, cancellation), cancellation);
            await rack.TellAsync<ISourceMeter>(terminal, meter => meter.TurnOnAsync(cancellation), cancellation);
        }

        var steps = ramp > TimeSpan.Zero ? RampSteps : 1;
        for (var step = 1; step <= steps; step++)
        {
            var next = step == steps ? goal : goal with { Level = double.Lerp(present.Level, goal.Level, (double)step / steps) };
            await rack.TellAsync<ISourceMeter>(terminal, meter => meter.SetAsync(next, cancellation), cancellation);
            await lab.WaitAsync(ramp / steps, cancellation);
        }

        levels[terminal] = (pin, goal, wire.SeriesResistance);
        await VerifyAsync(terminal, cancellation);
    }

    public async Task DriveAsync(Drive drive, CancellationToken cancellation)
    {
        var legs = drive.Wire.To.Zip(drive.AtSource, (terminal, waveform) => (Terminal: terminal, Waveform: waveform)).ToList();
        if (legs.TrueForAll(leg => waveforms.GetValueOrDefault(leg.Terminal) == leg.Waveform))
        {
            return;
        }

        foreach (var (terminal, waveform) in legs)
        {
            await rack.TellAsync<IGenerator>(terminal, generator => generator.SetAsync(waveform, cancellation), cancellation);
        }

        if (legs.Count > 1 && legs[0].Waveform.Shape != Shape.Dc)
        {
            await rack.TellAsync<IGenerator>(legs[0].Terminal, generator => generator.AlignAsync(cancellation), cancellation);
        }

        foreach (var (terminal, waveform) in legs)
        {
            if (!waveforms.ContainsKey(terminal))
            {
                await rack.TellAsync<IGenerator>(terminal, generator => generator.TurnOnAsync(cancellation), cancellation);
            }

            waveforms[terminal] = waveform;
        }

        await lab.WaitAsync(drive.Wire.SettlingTime, cancellation);
    }

    public async Task SetLineAsync(Terminal terminal, bool high, CancellationToken cancellation)
    {
        if (!lines.TryGetValue(terminal, out var present) || present != high)
        {
            await rack.TellAsync<IDigitalOutput>(terminal, line => line.SetAsync(high, cancellation), cancellation);
            lines[terminal] = high;
        }
    }

    /// <exception cref="BenchException">A supply or bias is in compliance, or an output has dropped.</exception>
    public async Task VerifyAsync(CancellationToken cancellation)
    {
        foreach (var terminal in levels.Keys.Concat(waveforms.Keys))
        {
            await VerifyAsync(terminal, cancellation);
        }
    }

    private async Task VerifyAsync(Terminal terminal, CancellationToken cancellation)
    {
        if (!await rack.AskAsync<IOutput, bool>(terminal, output => output.IsOnAsync(cancellation), cancellation))
        {
            throw new BenchException($"{terminal} has turned itself off. Check its protection settings and the front panel.");
        }

        if (levels.TryGetValue(terminal, out var level) && await rack.AskAsync<ISourceMeter, bool>(terminal, meter => meter.IsInComplianceAsync(cancellation), cancellation))
        {
            var limit = new Quantity(level.Source.Limit, level.Source.IsCurrent ? Unit.Volt : Unit.Ampere);
            throw new BenchException($"{level.Pin.Name} ({terminal}) is in compliance at its limit of {limit}. Look for a short or a damaged die before raising the limit.");
        }

        // Raising the source to make up for a shunt would overdrive the pin as soon as the current fell.
        if (level is { Shunt: > 0, Source.IsCurrent: false }
            && Math.Abs((await rack.AskAsync<ISourceMeter, DcReading>(terminal, meter => meter.MeasureAsync(1, cancellation), cancellation)).Amperes) * level.Shunt is var drop
            && drop > MostDrop * Math.Abs(level.Source.Level) + 1e-3)
        {
            throw new BenchException($"The shunt takes {Ratings.Volts(drop)} from {level.Pin.Name}, more than 1% of its level. Use a smaller one.");
        }
    }
}
