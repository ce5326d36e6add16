using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Instruments.Keysight.Generators;

[InstrumentPlugin("keysight-33522a", "Agilent or Keysight 33522A two-channel waveform generator (SCPI)")]
public sealed class Keysight33522APlugin : IInstrumentPlugin
{
    public IReadOnlyList<Port> Ports(SettingValues settings) => [Channel("1"), Channel("2")];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var talk = new Conversation(await context.OpenAsync(cancellation));
        return new Keysight33500(talk, await talk.IdentifyAsync(["33522"], cancellation));
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new Keysight33500Emulator(bench);

    // The data sheet's voltages are into 50 Ω; these are twice those.
    private static GeneratorPort Channel(string name) => new(name, MinPeakToPeak: 2e-3, MaxVolts: 10, MaxFrequency: 30e6)
    {
        MaxRampFrequency = 200e3,
        AmplitudeAccuracy = new Accuracy(0.01, 2e-3),
        OffsetAccuracy = new Accuracy(0.01, 4e-3),
        Distortion = 4e-4,
        NoiseDensity = GeneratorStage.NoiseDensity,
    };
}
