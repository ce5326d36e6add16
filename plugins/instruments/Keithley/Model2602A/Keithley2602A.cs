using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Keithley.Model2602A;

/// <summary>Follows the Series 2600A and 2600B reference manuals. TSP answers only what is printed.</summary>
internal sealed class Keithley2602A(Conversation talk, string identity, bool isRemoteSensed) : IInstrument
{
    private readonly Dictionary<string, Channel> channels = new() { ["a"] = new(talk, "smua"), ["b"] = new(talk, "smub") };

    public string Identity => identity;

    public IRole Role(string port) => channels[port];

    // The other channel may be powering something else, so only the wired ones are reset.
    public async Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation)
    {
        await talk.CommandAsync($"errorqueue.clear() format.data = format.ASCII format.asciiprecision = 7", cancellation);
        foreach (var port in ports)
        {
            await channels[port].ResetAsync(isRemoteSensed, cancellation);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private sealed class Channel(Conversation talk, string smu) : ISourceMeter
    {
        private DcSource? present;

        public Task ResetAsync(bool isRemoteSensed, CancellationToken cancellation)
        {
            present = null;
            return talk.CommandAsync($"{smu}.reset() {smu}.sense = {smu}.{(isRemoteSensed ? "SENSE_REMOTE" : "SENSE_LOCAL")}", cancellation);
        }

        public async Task SetAsync(DcSource source, CancellationToken cancellation)
        {
            var (sourced, limited) = source.IsCurrent ? ("i", "v") : ("v", "i");
            var isNew = present is null || (present.IsCurrent, present.Limit) != (source.IsCurrent, source.Limit);
            present = null;
            if (isNew)
            {
                await talk.CommandAsync($"{smu}.source.limit{limited} = {source.Limit}", cancellation);
            }

            await talk.ConfirmAsync($"print({smu}.source.limit{limited})", source.Limit, cancellation);
            await talk.CommandAsync($"{smu}.source.level{sourced} = {source.Level}", cancellation);
            await talk.ConfirmAsync($"print({smu}.source.level{sourced})", source.Level, cancellation);
            if (isNew)
            {
                await talk.CommandAsync($"{smu}.source.func = {smu}.{(source.IsCurrent ? "OUTPUT_DCAMPS" : "OUTPUT_DCVOLTS")}", cancellation);
                await talk.ConfirmAsync($"print({smu}.source.func)", source.IsCurrent ? 0 : 1, cancellation);
            }

            present = source;
        }

        public async Task TurnOnAsync(CancellationToken cancellation)
        {
            var source = present ?? throw new InvalidOperationException("The output has not been set.");
            await talk.ConfirmAsync($"print({smu}.source.limit{(source.IsCurrent ? "v" : "i")})", source.Limit, cancellation);
            await talk.CommandAsync($"{smu}.source.output = {smu}.OUTPUT_ON", cancellation);
        }

        public Task TurnOffAsync(CancellationToken cancellation) => talk.SendAsync($"{smu}.source.output = {smu}.OUTPUT_OFF", cancellation);

        public Task<bool> IsOnAsync(CancellationToken cancellation) => talk.FlagAsync($"print({smu}.source.output)", cancellation);

        public Task<bool> IsInComplianceAsync(CancellationToken cancellation) => talk.FlagAsync($"print({smu}.source.compliance)", cancellation);

        public async Task<DcReading> MeasureAsync(double lineCycles, CancellationToken cancellation)
        {
            await talk.CommandAsync($"{smu}.measure.nplc = {lineCycles}", cancellation);

            // Autozero takes two more conversions, and autoranging may repeat them.
            var reading = await talk.NumbersAsync($"print({smu}.measure.iv())", 2, cancellation, TimeSpan.FromSeconds(6 * lineCycles / 50));
            double Accuracy(IReadOnlyList<MeterRange> ranges, double value) =>
                MeterRange.For(ranges, value).Accuracy.At(value) + MeterRange.For(ranges, value).FullScale * MeterRange.Derating(lineCycles);
            return new DcReading(reading[1], reading[0], Accuracy(Specifications.Voltage, reading[1]), Accuracy(Specifications.Current, reading[0]));
        }
    }
}
