using BenchAuto.Instruments.Common;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using static BenchAuto.Instruments.Common.CommonSettings;

namespace BenchAuto.Instruments.Keysight.SourceMeters;

/// <summary>Follows the B2900 SCPI Command Reference, with the B2901A's and B2902A's accuracy.</summary>
[InstrumentPlugin("keysight-b2900", "Keysight B2901, B2902, B2911 or B2912 source meter (SCPI)")]
public sealed class B2900Plugin : IInstrumentPlugin
{
    internal static MeterRanges Ranges { get; } = new(
        [new(0.2, new(0.00015, 225e-6)), new(2, new(0.0002, 350e-6)), new(20, new(0.00015, 5e-3)), new(200, new(0.00015, 50e-3))],
        [
            new(100e-9, new(0.0006, 100e-12)), new(1e-6, new(0.00025, 500e-12)), new(10e-6, new(0.00025, 1.5e-9)), new(100e-6, new(0.0002, 25e-9)), new(1e-3, new(0.0002, 200e-9)),
            new(10e-3, new(0.0002, 2.5e-6)), new(0.1, new(0.0002, 20e-6)), new(1, new(0.0003, 1.5e-3)), new(1.5, new(0.0005, 3.5e-3)), new(3, new(0.004, 7e-3)),
        ]);

    public IReadOnlyList<Setting> Settings => [Sense];

    public IReadOnlyList<Port> Ports(SettingValues settings) => [Port("1"), Port("2")];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var talk = new Conversation(await context.OpenAsync(cancellation), ":SYST:ERR?");
        var identity = await talk.IdentifyAsync(["B2901", "B2902", "B2911", "B2912"], cancellation);
        return ScpiInstrument.Numbered(talk, identity, ScpiInstrument.ModelOf(identity) is [_, _, _, _, '2', ..] ? 2 : 1, n => new Channel(talk, n, context.Settings.Get(Sense) == "remote"));
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new B2900Emulator(bench);

    private static SourceMeterPort Port(string name) => new(name, MaxVolts: 200, MaxAmperes: 1.5) { MinCurrentLimit = 10e-9, MinVoltageLimit = 0.02 };

    private sealed class Channel(Conversation talk, int n, bool isRemote) : SourceMeterChannel(talk, $"{n}", Ranges)
    {
        // Protection would cut the supply under a live signal, and a measurement would turn the output on.
        protected override IEnumerable<FormattableString> Setup =>
            [$":OUTP{n}:PROT OFF", $":OUTP{n}:ON:AUTO OFF", $":SENS{n}:REM {(isRemote ? "ON" : "OFF")}", $":SENS{n}:FUNC \"VOLT\",\"CURR\"", $":FORM:ELEM:SENS VOLT,CURR"];

        protected override IEnumerable<FormattableString> SelectFunction(DcSource source) =>
            [$":SOUR{n}:FUNC:MODE {Sourced(source)}", $":SOUR{n}:{Sourced(source)}:RANG:AUTO ON", $":SENS{n}:{Limited(source)}:RANG:AUTO ON"];

        protected override FormattableString ReadQuery(DcSource source) => $":MEAS? (@{n})";
    }
}
