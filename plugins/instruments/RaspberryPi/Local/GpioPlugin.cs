using System.Device.Gpio;
using BenchAuto.Sdk;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Instruments.RaspberryPi.Local;

[InstrumentPlugin("linux-gpio", "The SPI and GPIO lines of the Raspberry Pi that BenchAuto runs on; its address is 'local'")]
public sealed class GpioPlugin : IInstrumentPlugin
{
    public AddressKind Addressing => AddressKind.Own;

    public IReadOnlyList<Port> Ports(SettingValues settings) =>
        [.. Header.SpiPorts.Select(name => new SpiPort(name, Header.HighVolts, 100, 30e6)), .. Header.FreeLines.Select(line => new DigitalPort(Header.PortOf(line), Header.HighVolts))];

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        if (!context.Address.Equals("local", StringComparison.OrdinalIgnoreCase))
        {
            var talk = new Conversation(await context.OpenAsync(cancellation));
            return new Driver(new EmulatedLines.Client(talk, await talk.IdentifyAsync(["GPIO"], cancellation)));
        }

        try
        {
            return new Driver(new LocalLines(new GpioController()));
        }
        catch (Exception failure) when (failure is NotSupportedException or IOException or UnauthorizedAccessException or DllNotFoundException)
        {
            throw new BenchException($"this computer's lines cannot be used: {failure.Message} Install libgpiod and join the group 'gpio', or use the driver 'pigpio' for a Pi elsewhere.", failure);
        }
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new EmulatedLines(bench);

    private sealed class Driver(ILines lines) : IInstrument
    {
        public string Identity => lines.Identity;

        public IRole Role(string port) => Header.SpiPorts.ToList().IndexOf(port) is >= 0 and var channel
            ? new Lines(lines, [Header.Clock, Header.Mosi, Header.Select(channel)])
            : new Lines(lines, [Header.FreeLines.First(line => Header.PortOf(line) == port)]);

        public Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation) => Task.CompletedTask;

        public ValueTask DisposeAsync()
        {
            lines.Dispose();
            return default;
        }
    }

    /// <param name="driven">One line, or a bus whose select comes last.</param>
    private sealed class Lines(ILines lines, int[] driven) : IDigitalOutput, ISpiController
    {
        public Task SetAsync(bool high, CancellationToken cancellation) =>
            lines.Set(driven[0], high) == high ? Task.CompletedTask : throw new BenchException($"GPIO {driven[0]} does not go {(high ? "high" : "low")}. Check it for a short.");

        public Task<byte[]> TransferAsync(byte[] frame, int mode, double bitRate, CancellationToken cancellation) => Task.FromResult(lines.Transfer(driven[^1], frame, mode, bitRate));

        public Task TurnOffAsync(CancellationToken cancellation)
        {
            Array.ForEach(driven, line => lines.Set(line, null));
            return Task.CompletedTask;
        }

        public Task<bool> IsOnAsync(CancellationToken cancellation) => Task.FromResult(driven.Any(lines.IsDriven));
    }
}
