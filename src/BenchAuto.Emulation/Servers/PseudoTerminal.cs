using System.Runtime.InteropServices;
using BenchAuto.Sdk.Emulation;
using Microsoft.Win32.SafeHandles;

namespace BenchAuto.Emulation.Servers;

/// <summary>A serial port on Linux, with an emulator at its far end. Replies end in CR, as Keithley's do.</summary>
internal sealed class PseudoTerminal : IAsyncDisposable
{
    private const int ReadWrite = 0x2, NoControllingTerminal = 0x100, CloseOnExec = 0x80000;
    private const short Readable = 1;

    private readonly FileStream master;

    // Held open, or the master would read as hung up between clients.
    private readonly SafeFileHandle slave;
    private readonly Task serving;
    private volatile bool isStopping;

    public PseudoTerminal(IMessageEmulator emulator)
    {
        var (file, name, settings) = (posix_openpt(ReadWrite | NoControllingTerminal | CloseOnExec), new byte[128], new byte[256]);
        if (file < 0 || unlockpt(file) != 0 || ptsname_r(file, name, name.Length) != 0)
        {
            throw new IOException($"No pseudo-terminal can be opened: {Marshal.GetLastPInvokeErrorMessage()}");
        }

        Path = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
        (master, slave) = (new FileStream(new SafeFileHandle(file, ownsHandle: true), FileAccess.ReadWrite, 0), new SafeFileHandle(open(name, ReadWrite | NoControllingTerminal | CloseOnExec), ownsHandle: true));
        _ = tcgetattr(file, settings);
        cfmakeraw(settings);
        _ = tcsetattr(file, 0, settings);
        serving = Task.Factory.StartNew(() => Serve(new MessageSession(emulator, isSerial: true), file), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Path { get; }

    public async ValueTask DisposeAsync()
    {
        isStopping = true;
        slave.Dispose();
        await serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await master.DisposeAsync();
    }

    private void Serve(MessageSession session, int file)
    {
        var (buffer, waited) = (new byte[4096], new Poll(file, Readable, 0));
        while (!isStopping)
        {
            if (poll(ref waited, 1, 50) > 0)
            {
                session.Take(buffer.AsSpan(0, master.Read(buffer)), isEnd: false).ForEach(reply => master.Write(reply));
            }
        }
    }

    [DllImport("libc", SetLastError = true)]
    private static extern int posix_openpt(int flags);

    [DllImport("libc", SetLastError = true)]
    private static extern int unlockpt(int file);

    [DllImport("libc", SetLastError = true)]
    private static extern int ptsname_r(int file, [Out] byte[] name, nint size);

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int tcgetattr(int file, [Out] byte[] settings);

    [DllImport("libc")]
    private static extern void cfmakeraw([In, Out] byte[] settings);

    [DllImport("libc")]
    private static extern int tcsetattr(int file, int when, byte[] settings);

    [DllImport("libc")]
    private static extern int poll(ref Poll files, nuint count, int milliseconds);

    private readonly record struct Poll(int File, short Wanted, short Found);
}
