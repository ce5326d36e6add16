using BenchAuto.Engine.Hardware;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Visa;

namespace BenchAuto.Emulation.Servers;

/// <summary>How an emulator that takes messages is reached.</summary>
internal enum Service
{
    Socket,
    Vxi11,
    HiSlip,
    Serial,
}

/// <summary>One emulator, listening on loopback or on a pseudo-terminal.</summary>
internal sealed class EmulatorServer(Func<int, string> addressAt, int port, IAsyncDisposable listener) : IAsyncDisposable
{
    /// <summary>Zero for a pseudo-terminal.</summary>
    public int Port => port;

    /// <summary>As a bench file would give it.</summary>
    public string Address => addressAt(port);

    /// <summary>The nearest to how the real instrument is reached. GPIB and USB mark the end of a message, as VXI-11 does.</summary>
    public static Service ServiceLike(string address) => Resource.Parse(address) switch
    {
        HiSlipResource => Service.HiSlip,
        SerialResource when OperatingSystem.IsLinux() => Service.Serial,
        Vxi11Resource or UsbResource or VendorResource => Service.Vxi11,
        _ => Service.Socket,
    };

    /// <summary>The address of a relay to it on another port.</summary>
    public string AddressAt(int other) => addressAt(other);

    public static async Task<EmulatorServer> StartAsync(IEmulator emulator, int port, Service service = Service.Socket) => (emulator, service) switch
    {
        (IServerEmulator server, _) => new EmulatorServer(at => $"127.0.0.1:{at}", await server.StartAsync(port, CancellationToken.None), server),
        (IStreamEmulator binary, _) => Listen(port, binary.ServeAsync, at => $"127.0.0.1:{at}"),
        (IProgramEmulator program, _) => Listen(port, (client, stop) => ExternalProgram.ServeAsync(program, client, stop), at => $"{ExternalProgram.EmulatorPrefix}{at}"),
        (IMessageEmulator messages, Service.Vxi11) => Listen(new Vxi11Server(messages), port),
        (IMessageEmulator messages, Service.HiSlip) => Listen(port, new HiSlipServer(messages).ServeAsync, at => $"TCPIP::127.0.0.1::hislip0,{at}::INSTR"),
        (IMessageEmulator messages, Service.Serial) when new PseudoTerminal(messages) is var terminal => new EmulatorServer(_ => $"ASRL{terminal.Path}::INSTR", 0, terminal),
        _ => Listen(port, (client, stop) => new MessageSession((IMessageEmulator)emulator).ServeAsync(client, stop), at => $"TCPIP::127.0.0.1::{at}::SOCKET"),
    };

    public static EmulatorServer Listen(Vxi11Server server, int port)
    {
        var listening = Listen(port, server.ServeAsync, at => at == Visa.Vxi11.Vxi11Protocol.PortmapperPort ? "TCPIP::127.0.0.1::inst0::INSTR" : $"TCPIP::127.0.0.1,{at}::inst0::INSTR");
        server.Port = listening.Port;
        return listening;
    }

    public ValueTask DisposeAsync() => listener.DisposeAsync();

    private static EmulatorServer Listen(int port, Func<Stream, CancellationToken, Task> serve, Func<int, string> addressAt)
    {
        var listener = new LoopbackListener(port, serve);
        return new EmulatorServer(addressAt, listener.Port, listener);
    }
}
