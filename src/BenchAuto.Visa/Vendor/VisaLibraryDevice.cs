using System.IO.Ports;
using System.Text;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa.Local;

namespace BenchAuto.Visa.Vendor;

/// <summary>A session of the VISA C library (VPP-4.3.2). Sessions, counts and attributes are 32 bits wide on every system.</summary>
internal sealed unsafe class VisaLibraryDevice : IBlockingDevice
{
    private const uint Timeout = 0x3FFF001A, Terminator = 0x3FFF0018, TerminatorEnabled = 0x3FFF0038, InterfaceType = 0x3FFF0171, ResourceClass = 0xBFFF0001;
    private const uint Baud = 0x3FFF0021, DataBits = 0x3FFF0022, Parity = 0x3FFF0023, StopBits = 0x3FFF0024, Flow = 0x3FFF0025;
    private const int TimedOut = unchecked((int)0xBFFF0015), SerialInterface = 4;

    private readonly Func<string, nint> export;
    private readonly uint manager, session;

    /// <param name="export">Gives a function's address.</param>
    public VisaLibraryDevice(string name, LinkOptions options, Func<string, nint> export)
    {
        this.export = export;
        uint opened;
        Require(((delegate* unmanaged<uint*, int>)export("viOpenDefaultRM"))(&opened));
        manager = opened;
        try
        {
            fixed (byte* text = Encoding.ASCII.GetBytes(name + "\0"))
            {
                Require(((delegate* unmanaged<uint, byte*, uint, uint, uint*, int>)export("viOpen"))(manager, text, 0, (uint)options.Timeout.TotalMilliseconds, &opened));
            }

            // An alias does not show what it stands for, so the session is asked.
            session = opened;
            IsSerial = BitConverter.ToUInt16(Get(InterfaceType)) == SerialInterface;
            HasEnd = !IsSerial && !Get(ResourceClass).AsSpan().StartsWith("SOCKET"u8);
            Set(Terminator, IsSerial ? options.Serial.Terminator[^1] : '\n');
            Set(TerminatorEnabled, HasEnd ? 0 : 1);
            if (IsSerial && options.Serial is var line)
            {
                Set(Baud, line.Baud);
                Set(DataBits, line.DataBits);
                Set(Parity, (int)line.Parity);
                Set(StopBits, 10 * line.StopBits);
                Set(Flow, line.Flow switch { Handshake.XOnXOff => 1, Handshake.RequestToSend => 2, _ => 0 });
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public bool HasEnd { get; }

    public bool IsSerial { get; }

    public void SetTimeout(int milliseconds) => Set(Timeout, milliseconds);

    public void Write(byte[] message)
    {
        if (Transfer("viWrite", message, message.Length).Count < message.Length)
        {
            throw new LinkException("it took only part of a command.");
        }
    }

    /// <summary>Plain success means END. A full buffer and a terminator have codes of their own.</summary>
    public (int Count, bool IsEnd) Read(byte[] buffer, int most) => Transfer("viRead", buffer, most) is var (count, status) ? (count, status == 0) : default;

    public void Clear() => Require(((delegate* unmanaged<uint, int>)export("viClear"))(session));

    /// <summary>Closing the manager closes its session too.</summary>
    public void Dispose() => _ = ((delegate* unmanaged<uint, int>)export("viClose"))(manager);

    private (int Count, int Status) Transfer(string function, byte[] buffer, int count)
    {
        uint done;
        fixed (byte* bytes = buffer)
        {
            var status = Require(((delegate* unmanaged<uint, byte*, uint, uint*, int>)export(function))(session, bytes, (uint)count, &done));
            return ((int)done, status);
        }
    }

    private void Set(uint attribute, int value) => Require(((delegate* unmanaged<uint, uint, nuint, int>)export("viSetAttribute"))(session, attribute, (nuint)value));

    private byte[] Get(uint attribute)
    {
        var value = new byte[256];
        fixed (byte* bytes = value)
        {
            Require(((delegate* unmanaged<uint, uint, byte*, int>)export("viGetAttribute"))(session, attribute, bytes));
        }

        return value;
    }

    private int Require(int status)
    {
        if (status >= 0 || status == TimedOut)
        {
            return status >= 0 ? status : throw new TimeoutException();
        }

        var text = stackalloc sbyte[257];
        _ = ((delegate* unmanaged<uint, int, sbyte*, int>)export("viStatusDesc"))(manager, status, text);
        throw new LinkException($"VISA reports 0x{status:X8}: {new string(text)}");
    }
}
