using System.Globalization;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using BenchAuto.Emulation.Servers;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;
using BenchAuto.Visa;

namespace BenchAuto.Tests.Visa;

/// <summary>Other people's clients judge the emulators, and Wireshark both ends of the transports.</summary>
[Category("Full")]
[NonParallelizable]
public class OutsideClientTests
{
    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>These clients look for VXI-11 on port 111 alone. They are started only once that port is ours.</summary>
    private static async Task<string> ServeAsync(EmulatedInstrument unit)
    {
        try
        {
            return await unit.ServeAsync(unit.Service == Service.Vxi11 ? 111 : 0);
        }
        catch (SocketException failure)
        {
            OutsideTool.Skip($"Port 111 of the loopback interface cannot be used: {failure.Message}");
            throw;
        }
    }

    [Test]
    public async Task Pyvisa_queries_clears_and_reads_a_block([Values("Socket", "Vxi11")] string service)
    {
        await using var scope = new EmulatedInstrument("rigol-ds1000z") { Service = Enum.Parse<Service>(service), Input = Signal.Of(new Waveform(Shape.Triangle, 1e3, 9.8, 0)) };
        var said = await OutsideTool.RunAsync("python3-pyvisa-py", OutsideTool.Python, "-c", """
            import sys, pyvisa, pyvisa_py
            unit = pyvisa.ResourceManager('@py').open_resource(sys.argv[1], read_termination='\n', write_termination='\n', timeout=20000)
            unit.clear()
            print(unit.query('*IDN?'))
            for command in [':ACQ:MDEP 120000', ':STOP', ':WAV:MODE RAW', ':WAV:STOP 120000']: unit.write(command)
            codes = unit.query_binary_values(':WAV:DATA?', datatype='B')
            print(len(codes), 10 in codes, round(sum(codes) / len(codes)), unit.query(':SYST:ERR?'))
            unit.close()
            """, await ServeAsync(scope));
        Assert.That(said, Does.StartWith("RIGOL TECHNOLOGIES,DS1104Z").And.Contain("120000 True 127 0,\"No error\""));
    }

    [Test]
    public async Task Lxi_tools_reads_a_voltage([Values("Socket", "Vxi11")] string service)
    {
        await using var meter = new EmulatedInstrument("keysight-34465a") { Service = Enum.Parse<Service>(service), Input = new Signal(1.25) };
        string[] raw = Resource.Parse(await ServeAsync(meter)) is SocketResource socket ? ["--raw", "--port", $"{socket.Port}"] : [];
        Assert.That(Number(await OutsideTool.RunAsync("lxi-tools", "lxi", ["scpi", .. raw, "--address", "127.0.0.1", "MEAS:VOLT:DC?"])), Is.EqualTo(1.25).Within(1e-4));
    }

    [Test]
    public async Task Our_client_finds_VXI_11_through_the_portmapper()
    {
        await using var meter = new EmulatedInstrument("keysight-34465a") { Service = Service.Vxi11 };
        Assert.That(await ServeAsync(meter), Is.EqualTo("TCPIP::127.0.0.1::inst0::INSTR"));
        Assert.That((await meter.ConnectAsync()).Identity, Does.Contain("34465A"));
    }

    [TestCase("keysight-34465a", "scpi-dmm", "--samples=3", 3, 1e-3)]
    [TestCase("rigol-ds1000z", "rigol-ds", "--frames=1", 1200, 0.01)]
    public async Task Sigrok_reads_the_voltage_at_the_input(string driver, string theirs, string amount, int count, double within)
    {
        await using var unit = new EmulatedInstrument(driver) { Input = new Signal(1.25) };
        var port = ((SocketResource)Resource.Parse(await unit.ServeAsync())).Port;
        string[] channel = theirs == "rigol-ds" ? ["-C", "CH1"] : [];
        var said = await OutsideTool.RunAsync("sigrok-cli", "sigrok-cli", ["-d", $"{theirs}:conn=tcp-raw/127.0.0.1/{port}", .. channel, amount, "-O", "csv"]);
        var volts = Regex.Matches(said, @"^-?[\d.]+$", RegexOptions.Multiline).Select(found => Number(found.Value)).ToList();
        Assert.That(volts, Has.Count.EqualTo(count), said);
        Assert.That(volts.Average(), Is.EqualTo(1.25).Within(within));
    }

    [Test]
    public async Task The_sigrok_driver_captures_through_the_real_program()
    {
        await OutsideTool.RunAsync("sigrok-cli", "sigrok-cli", "--version");
        var plugin = Repository.Catalog.OfKind("instrument").Single(entry => entry.Name == "sigrok");
        var definition = new BenchAuto.Engine.Benches.InstrumentDefinition("logic", new(plugin.Info, plugin.Load<IInstrumentPlugin>()), "demo", BenchAuto.Sdk.Settings.SettingValues.Defaults) { Where = new("test") };
        await using var link = new BenchAuto.Engine.Hardware.InstrumentLink(definition, "demo", TimeSpan.FromSeconds(20), new(TextWriter.Null));
        await link.ConnectAsync(default);
        var request = new LogicRequest(["1", "0"], TimeSpan.FromMilliseconds(10), 1.4, 1e6);
        var traces = await link.UseAsync(
            (driver, token) => ((ILogicAnalyzer)driver.Role("0")).CaptureAsync(request, all => all.Select(trace => (trace.End - trace.Start, trace.Edges.Sum(block => block.Length))).ToList(), token), default, default);
        Assert.That(link.Identity, Does.Contain("Demo device"));
        Assert.That(traces.Select(trace => trace.Item1), Is.EqualTo(new[] { 0.01, 0.01 }).Within(1e-6));
        Assert.That(traces.Select(trace => trace.Item2), Has.All.GreaterThan(1000));
    }

    [Test]
    public async Task The_pigpio_module_drives_the_Pi()
    {
        await using var pi = new EmulatedInstrument("pigpio");
        var said = await OutsideTool.RunAsync("python3-pigpio", OutsideTool.Python, "-c", """
            import sys, pigpio
            pi = pigpio.pi('127.0.0.1', int(sys.argv[1]))
            pi.write(17, 1)
            bus = pi.spi_open(0, 100000, 0)
            count, reply = pi.spi_xfer(bus, [0x01, 0x0A])
            pi.spi_close(bus)
            print(pi.read(17), pi.get_mode(17) == pigpio.OUTPUT, count, reply.hex())
            pi.stop()
            """, (await pi.ServeAsync()).Split(':')[1]);
        Assert.That(said.Trim(), Is.EqualTo("1 True 2 fef5"));
        Assert.That(pi.Output("gpio17").Offset, Is.EqualTo(3.3));
    }

    [TestCase("Vxi11", "rpc", new[] { "CREATE_LINK Call", "DEVICE_CLEAR Reply", "DEVICE_WRITE Call", "DEVICE_READ Reply", "DESTROY_LINK Call" })]
    [TestCase("HiSlip", "hislip", new[] { "InitializeResponse", "AsyncInitialize", "AsyncMaximumMessageSize", "AsyncDeviceClearAcknowledge", "DeviceClearComplete", "DataEnd" })]
    public async Task Tshark_dissects_the_traffic_without_complaint(string service, string protocol, string[] expected)
    {
        using var work = new Workspace();
        await using var server = await EmulatorServer.StartAsync(new Responder(message => message.EndsWith('?') ? "0,\"No error\"" : null), 0, Enum.Parse<Service>(service));
        await using var tap = new PacketTap(server.Port);
        using (var link = await Transports.OpenAsync(server.AddressAt(tap.Port), new LinkOptions(TimeSpan.FromSeconds(20)), default))
        {
            await new Conversation(link).CommandAsync($"*CLS", default);
            await new Conversation(link).UploadAsync($"DATA ", new byte[20_001], default);
        }

        string[] read = ["-n", "-r", work.Write("traffic.pcap", await tap.ToPcapAsync()), "-d", $"tcp.port=={PacketTap.ShownPort},{protocol}"];
        var summary = await OutsideTool.RunAsync("tshark", "tshark", read);
        Assert.That(expected.Where(name => !summary.Contains(name, StringComparison.Ordinal)), Is.Empty, summary);
        Assert.That(await OutsideTool.RunAsync("tshark", "tshark", [.. read, "-Y", "_ws.malformed || _ws.expert.severity >= warning || data"]), Is.Empty);
    }
}
