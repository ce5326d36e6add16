using BenchAuto.Instruments.Common;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using static BenchAuto.Instruments.Common.CommonSettings;

namespace BenchAuto.Instruments.Keithley.Series2400;

/// <summary>Follows the Series 2400 SourceMeter User's Manual, section 18, with accuracy from SPEC-2400.</summary>
[InstrumentPlugin("keithley-2400", "Keithley 2400 source meter (SCPI, over GPIB or RS-232)")]
public sealed class Keithley2400Plugin : IInstrumentPlugin
{
    internal static MeterRanges Ranges { get; } = new(
        [new(0.2, new(0.00012, 300e-6)), new(2, new(0.00012, 300e-6)), new(20, new(0.00015, 1.5e-3)), new(200, new(0.00015, 10e-3))],
        [
            new(1e-6, new(0.00029, 300e-12)), new(10e-6, new(0.00027, 700e-12)), new(100e-6, new(0.00025, 6e-9)), new(1e-3, new(0.00027, 60e-9)),
            new(10e-3, new(0.00035, 600e-9)), new(0.1, new(0.00055, 6e-6)), new(1, new(0.0022, 570e-6)),
        ]);

    public IReadOnlyList<Setting> Settings => [Sense, Terminals];

    // Above 21 V it gives only 105 mA.
    public IReadOnlyList<Port> Ports(SettingValues settings) => [new SourceMeterPort("1", MaxVolts: 200, MaxAmperes: 1) { MinCurrentLimit = 1e-9, MinVoltageLimit = 200e-6 }];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var talk = new Conversation(await context.OpenAsync(cancellation), ":SYST:ERR?");
        return ScpiInstrument.Numbered(talk, await talk.IdentifyAsync(["2400"], cancellation), 1, _ => new Channel(talk, context.Settings));
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new Keithley2400Emulator(bench);

    private sealed class Channel(Conversation talk, SettingValues settings) : SourceMeterChannel(talk, "", Ranges)
    {
        // A function that is not sensed reads as its programmed value, and a fixed range below the limit would clamp the output.
        protected override IEnumerable<FormattableString> Setup =>
        [
            $":ROUT:TERM {(settings.Get(Terminals) == "rear" ? "REAR" : "FRON")}", $":SYST:RSEN {(settings.Get(Sense) == "remote" ? "ON" : "OFF")}",
            $":SENS:FUNC \"VOLT\",\"CURR\"", $":FORM:ELEM VOLT,CURR",
        ];

        protected override IEnumerable<FormattableString> SelectFunction(DcSource source) =>
            [$":SOUR:FUNC {Sourced(source)}", $":SOUR:{Sourced(source)}:MODE FIX", $":SOUR:{Sourced(source)}:RANG:AUTO ON", $":SENS:{Limited(source)}:RANG:AUTO ON"];

        protected override FormattableString ReadQuery(DcSource source) => $":READ?";
    }
}
