using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Safety;
using BenchAuto.Formats.Decoding;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Hardware;

/// <summary>Captures the output's lines and decodes them. A record with a damaged or missing word is refused, never analyzed.</summary>
internal sealed class CodeReader(Rack rack, OutputDefinition output, Chip chip, Probe probe)
{
    public async Task<Capture> ReadAsync(int count, CancellationToken cancellation)
    {
        // The words cut by either end are lost. If the chip's own clock is slow, a second capture uses the rate just seen.
        var rate = chip.Output?.Rate ?? 1;
        for (var attempt = 0; ; attempt++)
        {
            var request = new LogicRequest([.. probe.Channels.Select(channel => channel.Port.Name)], TimeSpan.FromSeconds((count * 1.002 + 4) / rate), probe.Threshold, probe.MinRate);
            var record = await rack.CaptureAsync(probe.Channels[0], request, traces => Decode(traces, count), cancellation);
            var lines = string.Join(", ", output.Lines.Zip(probe.Channels, (line, channel) => $"{line} on {channel}"));
            if (record.Fault is { } fault)
            {
                throw new BenchException($"The chip's output is unreadable: {fault}. Check {lines}, the clock, and the chip file's 'output'.");
            }

            rate = record.Rate;
            if (record.Codes.Length == count)
            {
                return new Capture(record.Codes) { Rate = rate, RateAccuracy = probe.TimebaseAccuracy, Bits = output.Bits, Unit = Sdk.Quantities.Unit.Lsb };
            }

            if (attempt > 0 || rate < chip.Output?.Rate / 2)
            {
                throw new BenchException(FormattableString.Invariant($"The chip sent {record.Codes.Length} of {count} codes, at {rate:G4} S/s. Check its clock and the nominal rate."));
            }
        }
    }

    private static string? Fault(Record record) => record switch
    {
        { Report.ShortFrames: { Count: > 0 } frames } => FormattableString.Invariant($"{frames.Count} frames ended within a word, the first at {frames.FirstTime:G4} s"),
        { Report.Glitches: { Count: > 0 } glitches } => FormattableString.Invariant($"its clock has {glitches.Count} glitches, the first at {glitches.FirstTime:G4} s"),
        { Count: < 2 } => "no codes came",
        _ when record.LongestGap > 1.5 * (record.LastTime - record.FirstTime) / (record.Count - 1) => "its codes are not evenly spaced, so some are missing or a frame holds several",
        _ => null,
    };

    private CodeRecord Decode(IReadOnlyList<LogicTrace> traces, int count)
    {
        var record = new Record(new double[count]);
        record.Report = output.Decode(traces, chip, (word, time) =>
        {
            if (record.Count < count)
            {
                record.FirstTime = record.Count == 0 ? time : record.FirstTime;
                record.LongestGap = record.Count == 0 ? 0 : Math.Max(record.LongestGap, time - record.LastTime);
                record.LastTime = time;
                record.Codes[record.Count++] = output.Code(word);
            }
        });
        return new CodeRecord(record.Count == count ? record.Codes : record.Codes[..record.Count], (record.Count - 1) / (record.LastTime - record.FirstTime), Fault(record));
    }

    private sealed class Record(double[] codes)
    {
        public double[] Codes => codes;

        public int Count { get; set; }

        public double FirstTime { get; set; }

        public double LastTime { get; set; }

        public double LongestGap { get; set; }

        public DecodeReport? Report { get; set; }
    }
}
