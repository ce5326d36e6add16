using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using static BenchAuto.Instruments.Common.CommonSettings;

namespace BenchAuto.Instruments.Keithley.Model2602A;

[InstrumentPlugin("keithley-2602a", "Keithley 2602A or 2602B two-channel source meter (TSP)")]
public sealed class Keithley2602APlugin : IInstrumentPlugin
{
    public IReadOnlyList<Setting> Settings => [Sense];

    public IReadOnlyList<Port> Ports(SettingValues settings) => [Channel("a"), Channel("b")];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var talk = new Conversation(await context.OpenAsync(cancellation), "print(errorqueue.next())");

        // Left on by an earlier user, prompts and error echoes would be taken for answers.
        await talk.SendAsync($"localnode.prompts = 0 localnode.showerrors = 0", cancellation);
        return new Keithley2602A(talk, await talk.IdentifyAsync(["2602"], cancellation), context.Settings.Get(Sense) == "remote");
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new Keithley2602AEmulator(bench);

    // 3 A is available only up to 6 V.
    private static SourceMeterPort Channel(string name) => new(name, MaxVolts: 40, MaxAmperes: 1) { MinCurrentLimit = 10e-9, MinVoltageLimit = 10e-3 };
}
