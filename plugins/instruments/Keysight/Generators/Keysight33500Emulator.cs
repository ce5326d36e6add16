using System.Globalization;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Keysight.Generators;

/// <summary>Like the instrument, it clips a value that is out of range and queues an error.</summary>
internal sealed class Keysight33500Emulator : ScpiEmulator
{
    private const double MaxVolts = 10;
    private const double MinPeakToPeak = 2e-3;

    private readonly IEmulatedBench bench;
    private readonly GeneratorStage[] stages;
    private Channel[] channels = [new(), new()];

    public Keysight33500Emulator(IEmulatedBench bench)
        : base($"Agilent Technologies,33522A,{bench.SerialNumber},2.03-1.19-2.00-52-00", channels: 2)
    {
        this.bench = bench;
        var clockError = bench.Calibration.Within(2e-6);
        stages = [new(bench.Calibration, clockError), new(bench.Calibration, clockError)];
        Property("OUTPut#[:STATe]", call => Of(call).IsOn = call.Flag(), call => Of(call).IsOn ? "1" : "0");
        Property("OUTPut#:LOAD", call => Of(call).Load = call.Is("INFinity") ? double.PositiveInfinity : Clip(call, 1, 10e3), call => Format(Math.Min(Of(call).Load, 9.9e37)));
        Property("OUTPut#:POLarity", call => Of(call).IsInverted = call.Choice("NORMal", "INVerted") == "INV", call => Of(call).IsInverted ? "INV" : "NORM");
        Property("[SOURce#:]FUNCtion", SetFunction, call => Of(call).Function);
        Property("[SOURce#:]FREQuency", call => (Of(call).Frequency, Of(call).Phase) = (Clip(call, 1e-6, Of(call).TopFrequency), Unaligned(call)), call => Format(Of(call).Frequency));
        Property("[SOURce#:]VOLTage", SetAmplitude, call => Format(Of(call).PeakToPeak * Of(call).Shown));
        Property("[SOURce#:]VOLTage:OFFSet", SetOffset, call => Format(Of(call).Offset * Of(call).Shown));
        Property("[SOURce#:]VOLTage:UNIT", call => call.Choice("VPP"), _ => "VPP");
        Command("[SOURce#:]PHASe:SYNChronize", _ => Array.ForEach(channels, channel => channel.Phase = 0));
    }

    protected override void Reset() => channels = [new(), new()];

    protected override void Apply()
    {
        foreach (var (index, channel) in channels.Index())
        {
            var shape = channel.Function switch { "SIN" => Shape.Sine, "TRI" => Shape.Triangle, "SQU" => Shape.Square, _ => Shape.Dc };
            var waveform = new Waveform(shape, channel.Frequency, shape == Shape.Dc ? 0 : channel.PeakToPeak, channel.Offset) { IsInverted = channel.IsInverted };
            (Waveform, double)? state = channel.IsOn ? (waveform, channel.Phase) : null;
            if (!channel.IsApplied || state != channel.Applied)
            {
                (channel.Applied, channel.IsApplied) = (state, true);
                bench.Drive($"{index + 1}", channel.IsOn ? stages[index].Produce(waveform, channel.Phase) : null, impedance: 50);
            }
        }
    }

    private static string Format(double value) => value.ToString("+0.0000000000000000E+00;-0.0000000000000000E+00", CultureInfo.InvariantCulture);

    // A channel that changes frequency or function runs on from wherever its phase happens to be.
    private static double Unaligned(ScpiCall call) => 0.29 * call.Channel;

    private Channel Of(ScpiCall call) => channels[call.Channel - 1];

    private void SetFunction(ScpiCall call)
    {
        var channel = Of(call);
        (channel.Function, channel.Phase) = (call.Choice("SINusoid", "SQUare", "TRIangle", "DC"), Unaligned(call));
        if (channel.Frequency > channel.TopFrequency)
        {
            channel.Frequency = channel.TopFrequency;
            QueueError(-221, "Settings conflict;frequency reduced for ramp function");
        }
    }

    private void SetAmplitude(ScpiCall call)
    {
        var channel = Of(call);
        channel.PeakToPeak = Clip(call, MinPeakToPeak * channel.Shown, Math.Max(2 * (MaxVolts - Math.Abs(channel.Offset)), MinPeakToPeak) * channel.Shown) / channel.Shown;
    }

    private void SetOffset(ScpiCall call)
    {
        var channel = Of(call);
        var most = (MaxVolts - (channel.Function == "DC" ? 0 : channel.PeakToPeak / 2)) * channel.Shown;
        channel.Offset = Clip(call, -most, most) / channel.Shown;
    }

    private double Clip(ScpiCall call, double min, double max)
    {
        var value = call.Number(min, max);
        if (value < min * (1 - 1e-12 * Math.Sign(min)) || value > max * (1 + 1e-12))
        {
            QueueError(-222, $"Data out of range;value clipped to {(value > max ? "upper" : "lower")} limit");
        }

        return Math.Clamp(value, min, max);
    }

    /// <summary>Levels are kept as open-circuit volts, which a change of the load setting leaves alone.</summary>
    private sealed class Channel
    {
        public bool IsOn { get; set; }

        public bool IsInverted { get; set; }

        public double Load { get; set; } = 50;

        public string Function { get; set; } = "SIN";

        public double Frequency { get; set; } = 1e3;

        public double PeakToPeak { get; set; } = 0.2;

        public double Offset { get; set; }

        public double Phase { get; set; }

        public bool IsApplied { get; set; }

        public (Waveform, double)? Applied { get; set; }

        /// <summary>Displayed volts for each open-circuit volt.</summary>
        public double Shown => 1 / (1 + 50 / Load);

        public double TopFrequency => Function == "TRI" ? 200e3 : 30e6;
    }
}
