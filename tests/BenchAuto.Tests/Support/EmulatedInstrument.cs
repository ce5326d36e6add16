using BenchAuto.Emulation;
using BenchAuto.Emulation.Servers;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plugins;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Support;

/// <summary>One emulator, with its terminals open to the test.</summary>
internal sealed class EmulatedInstrument : IEmulatedBench, IAsyncDisposable
{
    private readonly IEmulatedBench inner = new VirtualBench(isRealTime: false).ViewOf("unit", SettingValues.Defaults);
    private readonly Plugin<IInstrumentPlugin> plugin;
    private readonly List<IAsyncDisposable> open = [];

    public EmulatedInstrument(string driver)
    {
        var problems = new Problems();
        plugin = InstrumentReader.ReadDriver(Field.Argument("driver", driver, problems), path => Path.Combine(Repository.Root, path), Repository.Catalog).Driver;
        problems.ThrowIfAny();
        Emulator = plugin.Instance.CreateEmulator(this);
    }

    public IEmulator Emulator { get; }

    public IReadOnlyList<Port> Ports => plugin.Instance.Ports(Settings);

    /// <summary>Every signal that a port has put out, in order; null where it went off.</summary>
    public List<(string Port, Signal Signal)> History { get; } = [];

    public Dictionary<string, DcSource> Regulated { get; } = [];

    /// <summary>The resistance on every regulated port.</summary>
    public double Load { get; set; } = double.PositiveInfinity;

    public List<byte[]> Frames { get; } = [];

    public Func<string, LogicTrace> Line { get; set; }

    public string SerialNumber => inner.SerialNumber;

    public SettingValues Settings => inner.Settings;

    public NoiseSource Calibration => inner.Calibration;

    /// <summary>What every analog input sees.</summary>
    public Signal Input { get; set; } = Signal.Zero;

    public TimeSpan Elapsed { get; set; }

    public double Celsius { get; private set; }

    /// <summary>Stands between the driver and the emulator: given each message and the emulator's reply, it returns the reply to send.</summary>
    public Func<string, string, string> Tamper { get; set; }

    public Service Service { get; init; }

    public string Address { get; private set; }

    public Signal Output(string port) => History.LastOrDefault(entry => entry.Port == port).Signal;

    public string Say(string message) => ((IMessageEmulator)Emulator).Handle(message);

    public async Task<string> ServeAsync(int port = 0)
    {
        if (Address is null)
        {
            var server = await EmulatorServer.StartAsync(Emulator is IMessageEmulator ? new Responder(message => (Tamper ?? ((_, reply) => reply))(message, Say(message))) : Emulator, port, Service);
            open.Add(server);
            Address = server.Address;
        }

        return Address;
    }

    /// <summary>Connects the real driver over loopback.</summary>
    public async Task<IInstrument> ConnectAsync()
    {
        var link = await LinkAsync(TimeSpan.FromSeconds(20));
        open.Insert(0, link);
        return await link.UseAsync((driver, _) => Task.FromResult(driver), TimeSpan.Zero, default);
    }

    public async Task<InstrumentLink> LinkAsync(TimeSpan timeout)
    {
        var link = new InstrumentLink(new InstrumentDefinition("unit", plugin, await ServeAsync(), Settings) { Where = new Location("test") }, Address, timeout, new Transcript(TextWriter.Null));
        await link.ConnectAsync(default);
        return link;
    }

    public NoiseSource NextNoise() => inner.NextNoise();

    public TimeSpan Spend(TimeSpan time) => TimeSpan.Zero;

    public void Heat(double celsius) => Celsius = celsius;

    public Signal Sense(string port, double impedance) => Input;

    public void Drive(string port, Signal signal, double impedance) => History.Add((port, signal));

    public void Regulate(string port, DcSource source) => Regulated[port] = source;

    public OperatingPoint Measure(string port) =>
        Regulated.GetValueOrDefault(port) is { } source ? BenchAuto.Engine.Reference.LoadLine.Solve(source, 0, volts => volts / Load) : default;

    public byte[] Transfer(string port, int mode, byte[] frame, double highVolts)
    {
        Frames.Add(frame);
        return Array.ConvertAll(frame, sent => (byte)~sent);
    }

    public IReadOnlyList<LogicTrace> Observe(IReadOnlyList<string> ports, double duration, double threshold) => [.. ports.Select(Line)];

    public async ValueTask DisposeAsync()
    {
        foreach (var each in open)
        {
            await each.DisposeAsync();
        }
    }
}
