using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Sdk.Instruments;

/// <summary>An instrument model: its ports, its driver and its emulator.</summary>
public interface IInstrumentPlugin
{
    /// <summary>Keys of a bench file's instrument beside <c>driver</c> and <c>address</c>.</summary>
    IReadOnlyList<Setting> Settings => [];

    AddressKind Addressing => AddressKind.Visa;

    /// <summary>What can be wired, known without touching the instrument.</summary>
    IReadOnlyList<Port> Ports(SettingValues settings);

    /// <summary>Connects and identifies. It must change no output: the host turns those off in an order that is safe for the chip.</summary>
    Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation);

    IEmulator CreateEmulator(IEmulatedBench bench);
}

/// <summary>What a bench file's <c>address</c> must look like.</summary>
public enum AddressKind
{
    /// <summary>Whatever <see cref="IInstrumentContext.OpenAsync"/> can open.</summary>
    Visa,
    HostAndPort,

    /// <summary>Any text. The driver makes sense of it.</summary>
    Own,
}

/// <summary>What a program left behind.</summary>
public sealed record ProgramResult(int ExitCode, string Output, string Errors);

/// <summary>A connected driver.</summary>
public interface IInstrument : IAsyncDisposable
{
    /// <summary>Maker, model, serial number and firmware, as the instrument gives them.</summary>
    string Identity { get; }

    /// <summary>The role that goes with the kind of <see cref="Port"/>, such as <see cref="IGenerator"/> for a <see cref="GeneratorPort"/>.</summary>
    IRole Role(string port);

    /// <summary>Clears what an earlier user left on these ports. Their outputs are off, and must stay off.</summary>
    Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation);

    /// <summary>Whether it has lost power since <see cref="ResetAsync"/>. The host asks before it accepts a point.</summary>
    Task<bool> HasRestartedAsync(CancellationToken cancellation) => Task.FromResult(false);
}

/// <summary>What the host gives a driver.</summary>
public interface IInstrumentContext
{
    /// <summary>As written in the bench file.</summary>
    string Address { get; }

    SettingValues Settings { get; }

    /// <summary>How long the instrument may take to answer, for a driver that brings its own transport.</summary>
    TimeSpan Timeout { get; }

    /// <summary>Opens the address. The host records the traffic and closes the connection.</summary>
    Task<IConnection> OpenAsync(CancellationToken cancellation);

    /// <summary>Runs a program to its end, without a shell, for an instrument that is reached through one. The host records it, and ends it at the deadline.</summary>
    Task<ProgramResult> RunAsync(string program, IReadOnlyList<string> arguments, CancellationToken cancellation);

    /// <summary>Records an exchange in the run's transcript, for a driver that brings its own transport.</summary>
    void Record(string request, string reply);
}

/// <summary>A link to an instrument. Each call has a deadline, and fails with a <see cref="LinkException"/>.</summary>
public interface IConnection
{
    ValueTask WriteAsync(ReadOnlyMemory<byte> message, CancellationToken cancellation);

    /// <summary>Reads a line, without its terminator.</summary>
    /// <param name="busy">How long the instrument is expected to work first; it extends the deadline.</param>
    ValueTask<string> ReadLineAsync(TimeSpan busy, CancellationToken cancellation);

    ValueTask ReadExactlyAsync(Memory<byte> buffer, CancellationToken cancellation);

    /// <summary>Reads an IEEE 488.2 block and its terminator, and returns the data.</summary>
    ValueTask<byte[]> ReadBlockAsync(TimeSpan busy, CancellationToken cancellation);

    /// <summary>Runs an exchange that changes nothing. After a <see cref="LinkException"/>, the host reconnects and runs it once more.</summary>
    /// <param name="exchange">Told whether this is the second time.</param>
    Task<T> RepeatableAsync<T>(Func<bool, CancellationToken, Task<T>> exchange, CancellationToken cancellation) => exchange(false, cancellation);
}
