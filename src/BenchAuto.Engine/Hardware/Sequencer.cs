using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Plans;
using BenchAuto.Engine.Safety;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Engine.Hardware;

/// <summary>Takes the chip from one point's conditions to the next. Supplies come first and leave last.</summary>
internal sealed class Sequencer(Rack rack, ChipDefinition definition, BenchDefinition bench, ILab lab)
{
    private static readonly TimeSpan RelaySettling = TimeSpan.FromMilliseconds(50);

    private readonly Sources sources = new(rack, lab);
    private readonly SafeState safeState = new(rack, definition, bench);
    private readonly HashSet<RegisterWrite> written = [];
    private Setup? setup;
    private Chip? chip;

    /// <summary>Whatever an earlier user left on goes off, in order, before any instrument is reset.</summary>
    public async Task StartAsync(CancellationToken cancellation)
    {
        await PowerDownAsync();
        await rack.ResetAsync(bench.Terminals, cancellation);
    }

    public Task<IReadOnlyList<string>> MakeSafeAsync() => safeState.EnforceAsync();

    public async Task<Capture> AcquireAsync(PlannedPoint point, Setup wanted, CancellationToken cancellation)
    {
        if (!ReferenceEquals(chip, point.Point.Chip) || !ReferenceEquals(setup, wanted))
        {
            await ApplyAsync(point, wanted, cancellation);
        }

        await lab.WaitAsync(point.Step.Settle, cancellation);
        var pins = new BenchPins(rack, sources, lab, definition, point, wanted);
        var capture = await point.Step.Measurement.Instance.AcquireAsync(point.Point, pins, cancellation);
        await sources.VerifyAsync(cancellation);
        return capture;
    }

    private async Task ApplyAsync(PlannedPoint point, Setup wanted, CancellationToken cancellation)
    {
        var next = point.Point.Chip;
        if (Ratings.Check(next, wanted, point.Conditions).FirstOrDefault() is { } objection)
        {
            throw new BenchException($"Refused: {objection.Message}.");
        }

        var haveRatingsMoved = chip is not null && chip.Pins.Zip(next.Pins).Any(pair =>
            (pair.First.Min, pair.First.Max) != (pair.Second.Min, pair.Second.Max) || (pair.First.Kind == PinKind.Supply && pair.First.Level != pair.Second.Level));

        // Several supplies may be rated against each other, which only the power-up order is known to respect.
        if (!ReferenceEquals(setup, wanted) || (haveRatingsMoved && definition.PowerUp.Count > 1))
        {
            await SwitchAsync(wanted, cancellation);
        }
        else if (haveRatingsMoved)
        {
            Require(await safeState.RemoveSignalsAsync());
            sources.Forget(suppliesToo: false);
            written.Clear();
        }

        chip = null;
        foreach (var pin in definition.Sequence.Where(pin => wanted.Wires[pin.Name].To.Count > 0))
        {
            await sources.SetLevelAsync(next[pin.Name], wanted.Wires[pin.Name], pin.Ramp, cancellation);
        }

        foreach (var (pin, isHigh) in definition.StrapsAt(point.Conditions))
        {
            await sources.SetLineAsync(wanted.Wires[pin].To[0], isHigh, cancellation);
        }

        foreach (var clock in next.Pins.Where(pin => pin.Kind == PinKind.Clock).Select(pin => Drive.OfClock(pin, wanted.Wires[pin.Name])).OfType<Drive>())
        {
            await sources.DriveAsync(clock, cancellation);
        }

        foreach (var write in definition.RegistersAt(point.Conditions).Where(write => !written.Contains(write)))
        {
            await WriteAsync(write, wanted.Wires[write.Pin].To[0], next[write.Pin].Frequency, cancellation);
        }

        await sources.VerifyAsync(cancellation);
        chip = next;
    }

    private async Task SwitchAsync(Setup wanted, CancellationToken cancellation)
    {
        await (setup is null ? Task.CompletedTask : PowerDownAsync());

        // At the start nobody knows how the last run left a bench that is rewired by hand.
        if (!ReferenceEquals(setup, wanted) && (wanted.Prompt is not null || (setup is null ? bench.Setups.Any(any => any.Prompt is not null) : setup.Prompt is not null)))
        {
            await lab.RewireAsync(wanted, wanted.Prompt ?? "Restore the bench's default wiring.", cancellation);
        }

        foreach (var (line, isHigh) in wanted.Relays)
        {
            await rack.TellAsync<IDigitalOutput>(line, relay => relay.SetAsync(isHigh, cancellation), cancellation);
        }

        await lab.WaitAsync(wanted.Relays.Count > 0 ? RelaySettling : TimeSpan.Zero, cancellation);
        setup = wanted;
    }

    private async Task PowerDownAsync()
    {
        Require(await safeState.EnforceAsync());
        sources.Forget(suppliesToo: true);
        written.Clear();
        chip = null;
    }

    private async Task WriteAsync(RegisterWrite write, Terminal port, double bitRate, CancellationToken cancellation)
    {
        Task<byte[]> Transfer(byte[] frame) => rack.AskAsync<ISpiController, byte[]>(port, spi => spi.TransferAsync(frame, write.Framing.Mode, bitRate, cancellation), cancellation);
        await Transfer(write.Frame);
        if (write.Framing.ReadFlag is { } flag && write.Framing.ValueIn(await Transfer(write.Framing.Frame(write.Address | flag, 0))) is var found && (found & write.Mask) != write.Value)
        {
            throw new BenchException($"Register 0x{write.Address:X2} reads back 0x{found:X2} after 0x{write.Value:X2} was written. Check the wiring, mode and speed of {write.Pin}.");
        }

        written.RemoveWhere(old => (old.Pin, old.Address) == (write.Pin, write.Address));
        written.Add(write);
    }

    private static void Require(IReadOnlyList<string> unconfirmed)
    {
        if (unconfirmed.Count > 0)
        {
            throw new BenchException(unconfirmed[0]);
        }
    }
}
