namespace BenchAuto.Sdk.Emulation;

/// <summary>A stateful stand-in for an instrument, at the level of its wire protocol. Implement one of the derived interfaces.</summary>
public interface IEmulator
{
    /// <summary>Starts every emulator's serial number, so that no emulated run can pass for a real one.</summary>
    const string SerialPrefix = "EMULATED";
}

/// <summary>An instrument that takes lines of text, as SCPI and TSP ones do. The host supplies the transport.</summary>
public interface IMessageEmulator : IEmulator
{
    /// <param name="message">Each character is a byte, so it may hold a block. So may the reply.</param>
    /// <returns>The reply without its terminator, or null if there is none.</returns>
    string? Handle(string message);
}

/// <summary>An instrument with a binary protocol of its own over TCP.</summary>
public interface IStreamEmulator : IEmulator
{
    /// <summary>Serves one client until the stream ends.</summary>
    Task ServeAsync(Stream client, CancellationToken cancellation);
}

/// <summary>An instrument behind a command-line program. It gets what the driver gives <see cref="Instruments.IInstrumentContext.RunAsync"/>.</summary>
public interface IProgramEmulator : IEmulator
{
    Instruments.ProgramResult Run(IReadOnlyList<string> arguments);
}

/// <summary>An instrument that needs a server of its own, such as gRPC.</summary>
public interface IServerEmulator : IEmulator, IAsyncDisposable
{
    /// <summary>Listens on loopback, on any free port if <paramref name="port"/> is 0, and returns the port.</summary>
    Task<int> StartAsync(int port, CancellationToken cancellation);
}
