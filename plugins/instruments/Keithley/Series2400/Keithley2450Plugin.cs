using BenchAuto.Instruments.Common;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using static BenchAuto.Instruments.Common.CommonSettings;

namespace BenchAuto.Instruments.Keithley.Series2400;

/// <summary>Follows the Model 2450 Reference Manual, section 6, with accuracy from SPEC-2450.</summary>
[InstrumentPlugin("keithley-2450", "Keithley 2450 source meter (SCPI)")]
public sealed class Keithley2450Plugin : IInstrumentPlugin
{
    internal static MeterRanges Ranges { get; } = new(
        [new(0.02, new(0.001, 150e-6)), new(0.2, new(0.00012, 200e-6)), new(2, new(0.00012, 300e-6)), new(20, new(0.00015, 1e-3)), new(200, new(0.00015, 10e-3))],
        [
            new(10e-9, new(0.001, 50e-12)), new(100e-9, new(0.0006, 100e-12)), new(1e-6, new(0.00025, 300e-12)), new(10e-6, new(0.00025, 700e-12)), new(100e-6, new(0.0002, 6e-9)),
            new(1e-3, new(0.0002, 60e-9)), new(10e-3, new(0.0002, 600e-9)), new(0.1, new(0.00025, 6e-6)), new(1, new(0.0003, 500e-6)),
        ]);

    public IReadOnlyList<Setting> Settings => [Sense, Terminals];

    public IReadOnlyList<Port> Ports(SettingValues settings) => [new SourceMeterPort("1", MaxVolts: 200, MaxAmperes: 1) { MinCurrentLimit = 1e-9, MinVoltageLimit = 0.02 }];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        // The common commands are answered in every language. In the mode SCPI2400 it calls itself a 2400.
        var talk = new Conversation(await context.OpenAsync(cancellation), ":SYST:ERR?");
        var identity = await talk.IdentifyAsync(["2450"], cancellation);
        return await talk.QueryAsync($"*LANG?", cancellation) switch
        {
            "SCPI" => ScpiInstrument.Numbered(talk, identity, 1, _ => new Channel(talk, context.Settings)),
            ("TSP" or "SCPI2400") and var language => throw new BenchException($"it is in the wrong language mode, {language}. Choose Menu, Settings, Command Set, SCPI on its front panel, and let it restart."),
            _ => throw new LinkException("'*LANG?' got an unexpected answer."),
        };
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new Keithley2450Emulator(bench);

    private sealed class Channel(Conversation talk, SettingValues settings) : SourceMeterChannel(talk, "", Ranges)
    {
        protected override IEnumerable<FormattableString> Setup => [$":ROUT:TERM {(settings.Get(Terminals) == "rear" ? "REAR" : "FRON")}"];

        protected override string LimitHeader(DcSource source) => source.IsCurrent ? ":SOUR:CURR:VLIM" : ":SOUR:VOLT:ILIM";

        protected override IEnumerable<FormattableString> SelectFunction(DcSource source) =>
        [
            $":SOUR:FUNC {Sourced(source)}", $":SOUR:{Sourced(source)}:RANG:AUTO ON", $":SOUR:{Sourced(source)}:READ:BACK ON",
            $":SENS:FUNC \"{Limited(source)}\"", $":SENS:{Limited(source)}:RANG:AUTO ON", $":SENS:{Limited(source)}:RSEN {(settings.Get(Sense) == "remote" ? "ON" : "OFF")}",
        ];

        protected override FormattableString ReadQuery(DcSource source) => $":READ? \"defbuffer1\",{(source.IsCurrent ? "READ,SOUR" : "SOUR,READ")}";
    }
}
