using BenchAuto.Formats;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Sigrok;

/// <summary>Follows the manual page of sigrok-cli 0.7. The address is its --driver option, such as <c>fx2lafw</c> or <c>ols:conn=/dev/ttyACM0</c>.</summary>
[InstrumentPlugin("sigrok", "Any logic analyzer that sigrok-cli drives")]
public sealed class SigrokPlugin : IInstrumentPlugin
{
    private const string Program = "sigrok-cli";

    private static readonly Setting<double> Rate = Setting.Number("rate", Unit.Hertz, "The sample rate, which the device must offer", "12 MHz", 1e3, 2e9);
    private static readonly Setting<double> Threshold = Setting.Number("threshold", Unit.Volt, "The voltage at which its inputs switch", "1.4 V", 0.1, 10);

    public AddressKind Addressing => AddressKind.Own;

    public IReadOnlyList<Setting> Settings => [Rate, Threshold];

    /// <summary>The device's channels, in the order in which sigrok lists them.</summary>
    public IReadOnlyList<Port> Ports(SettingValues settings) => [.. Enumerable.Range(0, 16).Select(n => new LogicPort($"{n}", [settings.Get(Threshold)], settings.Get(Rate)) { TimebaseAccuracy = 100e-6 })];

    /// <summary>Naming the driver keeps sigrok from looking for other devices.</summary>
    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var shown = await RunAsync(context, ["--show"], cancellation);
        return shown.Split('\n').Select(line => line.Split([" channels: ", " channel: "], StringSplitOptions.TrimEntries)).FirstOrDefault(parts => parts.Length == 2) is [var device, var names]
            ? new Analyzer(context, device.Split(" - ", 2)[^1] + " channels", names.Split(' '))
            : throw new BenchException($"{Program} shows no such device. Check its cable and firmware with '{Program} --driver NAME --show'.");
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new SigrokEmulator(bench, bench.Settings.Get(Threshold));

    private static async Task<string> RunAsync(IInstrumentContext context, string[] arguments, CancellationToken cancellation) =>
        await context.RunAsync(Program, [$"--driver={context.Address}", .. arguments], cancellation) is var result && result.ExitCode == 0
            ? result.Output
            : throw new BenchException($"{Program} failed: {result.Errors.Trim().ReplaceLineEndings(" ")}");

    private sealed class Analyzer(IInstrumentContext context, string identity, string[] channels) : IInstrument, ILogicAnalyzer
    {
        public string Identity => identity;

        public IRole Role(string port) => this;

        public Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation) => Task.CompletedTask;

        public async Task<T> CaptureAsync<T>(LogicRequest request, Func<IReadOnlyList<LogicTrace>, T> read, CancellationToken cancellation)
        {
            var names = request.Ports.Select(port => channels.ElementAtOrDefault(int.Parse(port, null)) ?? throw new BenchException($"it has only {channels.Length} channels. Correct the wiring.")).ToList();
            var (rate, folder) = ((long)context.Settings.Get(Rate), Directory.CreateTempSubdirectory("benchauto-sigrok-"));
            var (samples, path) = ((long)Math.Ceiling(request.Duration.TotalSeconds * rate), Path.Combine(folder.FullName, "capture.sr"));
            try
            {
                await RunAsync(context, [$"--config=samplerate={rate}", $"--channels={string.Join(',', names)}", $"--samples={samples}", $"--output-file={path}"], cancellation);

                // A device that cannot keep up stops early, and sigrok-cli still reports success.
                var captured = File.Exists(path) ? CaptureFiles.Read(path, new ReadOptions { MostLogicSamples = 2 * samples + (1 << 24) }).Channels.OfType<LogicChannel>().ToList() : [];
                return read(names.ConvertAll(name => captured.Find(channel => channel.Name == name) is { } channel && channel.Samples >= samples && channel.Rate >= request.MinRate
                    ? channel.Trace
                    : throw new BenchException($"it sent {captured.FirstOrDefault()?.Samples ?? 0} of {samples} samples. Lower its 'rate', or give it a USB port of its own.")));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }
}
