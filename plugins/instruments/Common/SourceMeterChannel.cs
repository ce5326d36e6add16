using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Common;

/// <summary>A source meter's ranges, with the one-year accuracy of a measurement on each.</summary>
internal sealed record MeterRanges(IReadOnlyList<MeterRange> Volts, IReadOnlyList<MeterRange> Amperes);

/// <summary>The order of work that SCPI source meters share. The source range is automatic.</summary>
/// <param name="n">The suffix of SOURce, SENSe and OUTPut, if any.</param>
internal abstract class SourceMeterChannel(Conversation talk, string n, MeterRanges ranges) : ISourceMeter, IScpiChannel
{
    private DcSource? present;

    protected DcSource Present => present ?? throw new InvalidOperationException("The output has not been set.");

    /// <summary>Sent after <c>*RST</c>.</summary>
    protected abstract IEnumerable<FormattableString> Setup { get; }

    public Task ResetAsync(CancellationToken cancellation)
    {
        present = null;
        return talk.CommandsAsync(Setup, cancellation);
    }

    public async Task SetAsync(DcSource source, CancellationToken cancellation)
    {
        var (isNew, before) = (present?.IsCurrent != source.IsCurrent, present);
        present = null;

        // Some models keep a limit for each function, so a new function comes before its limit. The output is off then.
        if (isNew)
        {
            await (before is null ? Task.CompletedTask : TurnOffAsync(cancellation));
            await talk.CommandsAsync(SelectFunction(source), cancellation);
        }

        await (isNew || before?.Limit != source.Limit ? talk.CommandAsync($"{LimitHeader(source)} {source.Limit}", cancellation) : Task.CompletedTask);
        await talk.ConfirmAsync($"{LimitHeader(source)}?", source.Limit, cancellation);
        await talk.CommandAsync($":SOUR{n}:{Sourced(source)}:LEV {source.Level}", cancellation);
        await talk.ConfirmAsync($":SOUR{n}:{Sourced(source)}:LEV?", source.Level, cancellation, 5e-4);
        present = source;
    }

    public async Task TurnOnAsync(CancellationToken cancellation)
    {
        await talk.ConfirmAsync($"{LimitHeader(Present)}?", Present.Limit, cancellation);
        await talk.CommandAsync($":OUTP{n} ON", cancellation);
    }

    public Task TurnOffAsync(CancellationToken cancellation) => talk.SendAsync($":OUTP{n} OFF", cancellation);

    public Task<bool> IsOnAsync(CancellationToken cancellation) => talk.FlagAsync($":OUTP{n}?", cancellation);

    public Task<bool> IsInComplianceAsync(CancellationToken cancellation) => talk.FlagAsync($"{LimitHeader(Present)}:TRIP?", cancellation);

    public async Task<DcReading> MeasureAsync(double lineCycles, CancellationToken cancellation)
    {
        // With the output off, one model never answers and another turns it on.
        if (!await IsOnAsync(cancellation))
        {
            throw new BenchException("its output is off, so it cannot measure.");
        }

        // A longer integration than it offers is made of several.
        var count = (int)Math.Ceiling(lineCycles / 10);
        await talk.CommandAsync($":SENS{n}:{Limited(Present)}:NPLC {lineCycles / count:G6}", cancellation);
        var (volts, amperes) = (0.0, 0.0);
        for (var i = 0; i < count; i++)
        {
            var pair = await talk.NumbersAsync(ReadQuery(Present), 2, cancellation, TimeSpan.FromSeconds(6 * lineCycles / count / 50));
            (volts, amperes) = (volts + pair[0] / count, amperes + pair[1] / count);
        }

        // Assumed below one line cycle: the Series 2600's additions.
        double Accuracy(IReadOnlyList<MeterRange> all, double value) => MeterRange.For(all, value).Accuracy.At(value) + MeterRange.For(all, value).FullScale * MeterRange.Derating(lineCycles);
        return new DcReading(volts, amperes, Accuracy(ranges.Volts, volts), Accuracy(ranges.Amperes, amperes));
    }

    protected static string Sourced(DcSource source) => source.IsCurrent ? "CURR" : "VOLT";

    protected static string Limited(DcSource source) => source.IsCurrent ? "VOLT" : "CURR";

    protected virtual string LimitHeader(DcSource source) => $":SENS{n}:{Limited(source)}:PROT";

    protected abstract IEnumerable<FormattableString> SelectFunction(DcSource source);

    /// <summary>Answered by volts, then amperes.</summary>
    protected abstract FormattableString ReadQuery(DcSource source);
}
