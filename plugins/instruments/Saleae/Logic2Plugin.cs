using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Instruments.Saleae;

[InstrumentPlugin("saleae-logic2", "Saleae logic analyzer, through Logic 2's automation interface (gRPC)")]
public sealed class Logic2Plugin : IInstrumentPlugin
{
    private static readonly Setting<string> Model = Setting.Choice("model", [.. Device.All.Select(device => device.Name)], "Decides the channels and thresholds");
    private static readonly Setting<string> Serial = Setting.Text("device", "The device's id, if several are connected");
    private static readonly Setting<string> Folder = Setting.Text("export-folder", "A folder that both Logic 2 and BenchAuto reach; the temporary folder unless given");

    public IReadOnlyList<Setting> Settings => [Model, Serial, Folder];

    public AddressKind Addressing => AddressKind.HostAndPort;

    public IReadOnlyList<Port> Ports(SettingValues settings) => [.. Enumerable.Range(0, DeviceOf(settings).Channels)
        .Select(channel => new LogicPort($"{channel}", [.. DeviceOf(settings).Families.Select(family => family.Threshold)], Device.Rates[^1]) { TimebaseAccuracy = 50e-6 })];

    public Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation) => Logic2.ConnectAsync(
        context, DeviceOf(context.Settings), context.Settings.Find(Serial)?.Text, context.Settings.Find(Folder)?.Text ?? Path.GetTempPath(), cancellation);

    public IEmulator CreateEmulator(IEmulatedBench bench) => new Logic2Server(new Logic2Emulator(bench, DeviceOf(bench.Settings), bench.Settings.Find(Serial)?.Text));

    private static Device DeviceOf(SettingValues settings) => Device.All.First(device => device.Name == settings.Get(Model));
}
