using System.Globalization;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Common;

/// <summary>What SCPI source meters share. Each range has fixed errors within its specification, and noise that falls with integration time.</summary>
internal abstract class SourceMeterEmulator : ScpiEmulator
{
    // Assumed: the noise at one line cycle, as a fraction of the range.
    private const double Noise = 5e-6;

    private readonly IEmulatedBench bench;
    private readonly MeterRanges ranges;
    private readonly Dictionary<MeterRange, Accuracy> errors;
    private Channel[] channels;

    protected SourceMeterEmulator(IEmulatedBench bench, string identity, MeterRanges ranges, int count = 1)
        : base(identity, count)
    {
        (this.bench, this.ranges, channels) = (bench, ranges, [.. Enumerable.Range(1, count).Select(n => new Channel($"{n}"))]);
        errors = ranges.Volts.Concat(ranges.Amperes).Distinct().ToDictionary(
            range => range, range => new Accuracy(bench.Calibration.Within(range.Accuracy.Fraction / 2), bench.Calibration.Within(range.Accuracy.Offset / 2)));
        Property("OUTPut#[:STATe]", call => Of(call).IsOn = call.Flag(), call => Of(call).IsOn ? "1" : "0");
        Property("SOURce#:FUNCtion[:MODE]", call => Of(call).IsCurrent = call.Choice("VOLTage", "CURRent") == "CURR", call => Of(call).IsCurrent ? "CURR" : "VOLT");
        foreach (var (name, isCurrent) in Functions)
        {
            Property($"SOURce#:{name}[:LEVel]", call => Of(call)[isCurrent].Level = call.Within(-Most(isCurrent), Most(isCurrent)), call => Format(Of(call)[isCurrent].Level));
            Command($"SOURce#:{name}:RANGe:AUTO", call => call.Flag());
            Command($"[SENSe#:]{name}[:DC]:RANGe:AUTO", call => Of(call)[isCurrent].Range = call.Flag() ? null : RangesOf(isCurrent)[^1]);
            Command($"[SENSe#:]{name}[:DC]:RANGe", call => Of(call)[isCurrent].Range = MeterRange.For(RangesOf(isCurrent), call.Within(0, Most(isCurrent))));
            Command($"[SENSe#:]{name}[:DC]:NPLCycles", call => Of(call).LineCycles = call.Within(0.01, 10));
        }
    }

    protected static (string Name, bool IsCurrent)[] Functions => [("VOLTage", false), ("CURRent", true)];

    protected static string Format(double value) => value.ToString("+0.000000E+00;-0.000000E+00", CultureInfo.InvariantCulture);

    /// <summary>A limit on volts or amperes, with its queries.</summary>
    protected void Limit(string header, bool isCurrent, double least)
    {
        Property(header + "[:LEVel]", call => Of(call)[isCurrent].Limit = call.Within(least, Most(isCurrent)), call => Format(Of(call)[isCurrent].Limit));
        Query(header + ":TRIPped?", call => Of(call).IsCurrent != isCurrent && IsInCompliance(Of(call)) ? "1" : "0");
    }

    protected Channel Of(ScpiCall call) => channels[call.Channel - 1];

    protected bool IsInCompliance(Channel channel) => bench.Measure(channel.Port).IsInCompliance;

    /// <summary>The limit that is in force.</summary>
    protected virtual double LimitOf(Side limited) => limited.Limit;

    protected override void Reset() => channels = Array.ConvertAll(channels, channel => new Channel(channel.Port));

    protected override void Apply()
    {
        foreach (var channel in channels)
        {
            bench.Regulate(channel.Port, channel.IsOn ? new DcSource(channel.IsCurrent, channel[channel.IsCurrent].Level, LimitOf(channel[!channel.IsCurrent])) : null);
            if (channel.IsOn && channel.TripsOff && IsInCompliance(channel))
            {
                channel.IsOn = false;
                bench.Regulate(channel.Port, null);
            }
        }
    }

    protected (double Volts, double Amperes) Measure(Channel channel)
    {
        Thread.Sleep(bench.Spend(TimeSpan.FromSeconds(channel.LineCycles / 50)));
        var (point, noise) = (bench.Measure(channel.Port), bench.NextNoise());
        double Read(double truth, bool isCurrent) => (channel[isCurrent].Range ?? MeterRange.For(RangesOf(isCurrent), truth)) is var range && Math.Abs(truth) > 1.06 * range.FullScale
            ? 9.9e37
            : truth * (1 + errors[range].Fraction) + errors[range].Offset + noise.Normal(Noise * range.FullScale / Math.Sqrt(channel.LineCycles));
        return (Read(point.Volts, false), Read(point.Amperes, true));
    }

    private IReadOnlyList<MeterRange> RangesOf(bool isCurrent) => isCurrent ? ranges.Amperes : ranges.Volts;

    private double Most(bool isCurrent) => 1.05 * RangesOf(isCurrent)[^1].FullScale;

    protected sealed class Channel(string port)
    {
        private readonly Side volts = new() { Limit = 21 }, amperes = new() { Limit = 105e-6 };

        public string Port => port;

        public bool IsOn { get; set; }

        public bool IsCurrent { get; set; }

        /// <summary>Whether compliance turns the output off.</summary>
        public bool TripsOff { get; set; }

        /// <summary>Whether a measurement turns the output on.</summary>
        public bool TurnsItselfOn { get; set; } = true;

        public double LineCycles { get; set; } = 1;

        public Side this[bool isCurrent] => isCurrent ? amperes : volts;
    }

    protected sealed class Side
    {
        public double Level { get; set; }

        public double Limit { get; set; }

        /// <summary>Of the measurement; null if it is automatic.</summary>
        public MeterRange? Range { get; set; }

        /// <summary>Null until the functions are chosen, when the model's default holds.</summary>
        public bool? IsSensed { get; set; }
    }
}
