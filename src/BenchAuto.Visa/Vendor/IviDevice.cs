using System.IO.Ports;
using System.Reflection;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa.Local;

namespace BenchAuto.Visa.Vendor;

/// <summary>A session of VISA.NET (VPP-4.3.6), reached by reflection through its interfaces, which a vendor may implement explicitly.</summary>
internal sealed class IviDevice(Assembly ivi, object session) : IBlockingDevice
{
    private const string Messages = "IMessageBasedSession", Raw = "IMessageBasedRawIO", Serial = "ISerialSession";

    public bool HasEnd => !IsSerial && !TypeOf("ITcpipSocketSession").IsInstanceOfType(session);

    public bool IsSerial => TypeOf(Serial).IsInstanceOfType(session);

    private object? RawIO => Call(TypeOf(Messages), session, "get_RawIO", []);

    /// <param name="national">NationalInstruments.Visa, whose own manager is tried if the global one finds no implementation.</param>
    public static IviDevice Open(string name, LinkOptions options, Assembly ivi, Assembly? national)
    {
        object? opened;
        try
        {
            opened = Call(ivi.GetType("Ivi.Visa.GlobalResourceManager"), null, "Open", [typeof(string)], name);
        }
        catch (BenchException) when (national?.GetType("NationalInstruments.Visa.ResourceManager") is { } manager)
        {
            opened = Call(ivi.GetType("Ivi.Visa.IResourceManager"), Unwrapped(() => Activator.CreateInstance(manager)), "Open", [typeof(string)], name);
        }

        var device = new IviDevice(ivi, opened ?? throw new BenchException("VISA.NET gave no session."));
        try
        {
            device.Configure(options.Serial);
            return device;
        }
        catch
        {
            device.Dispose();
            throw;
        }
    }

    public void SetTimeout(int milliseconds) => Set("IVisaSession", "TimeoutMilliseconds", milliseconds);

    public void Write(byte[] message) => Call(TypeOf(Raw), RawIO, "Write", [typeof(byte[])], [message]);

    public (int Count, bool IsEnd) Read(byte[] buffer, int most)
    {
        object?[] arguments = [buffer, 0L, (long)most, null, null];
        Call(TypeOf(Raw), RawIO, "Read", [typeof(byte[]), typeof(long), typeof(long), typeof(long).MakeByRefType(), TypeOf("ReadStatus").MakeByRefType()], arguments);
        return (Convert.ToInt32(arguments[3], null), arguments[4]?.ToString() == "EndReceived");
    }

    public void Clear() => Call(TypeOf(Messages), session, "Clear", []);

    public void Dispose() => (session as IDisposable)?.Dispose();

    private static object? Call(Type? type, object? target, string method, Type[] parameters, params object?[] arguments) =>
        Unwrapped(() => (type?.GetMethod(method, parameters) ?? throw new BenchException($"this Ivi.Visa.dll has no {method}. Install version 5.5 or later.")).Invoke(target, arguments));

    private static object? Unwrapped(Func<object?> call)
    {
        try
        {
            return call();
        }
        catch (TargetInvocationException failure) when (failure.InnerException is { } cause)
        {
            throw cause.GetType().Name == "IOTimeoutException" ? new TimeoutException() : new LinkException($"VISA.NET reports: {cause.GetBaseException().Message}", cause);
        }
    }

    private void Configure(SerialOptions line)
    {
        if (!TypeOf(Messages).IsInstanceOfType(session))
        {
            throw new BenchException("it is not an instrument that takes messages.");
        }

        Set(Messages, "TerminationCharacter", (byte)(IsSerial ? line.Terminator[^1] : '\n'));
        Set(Messages, "TerminationCharacterEnabled", !HasEnd);
        if (IsSerial)
        {
            Set(Serial, "BaudRate", line.Baud);
            Set(Serial, "DataBits", (short)line.DataBits);
            Set(Serial, "Parity", line.Parity.ToString());
            Set(Serial, "StopBits", line.StopBits == 2 ? "Two" : "One");
            Set(Serial, "FlowControl", line.Flow switch { Handshake.XOnXOff => "XOnXOff", Handshake.RequestToSend => "RtsCts", _ => "None" });
        }
    }

    /// <param name="value">Text stands for the member of an enumeration.</param>
    private void Set(string type, string name, object value)
    {
        var kind = TypeOf(type).GetProperty(name)?.PropertyType ?? value.GetType();
        Call(TypeOf(type), session, "set_" + name, [kind], value is string member && kind.IsEnum ? Enum.Parse(kind, member, ignoreCase: true) : value);
    }

    private Type TypeOf(string name) => ivi.GetType("Ivi.Visa." + name) ?? throw new BenchException($"this Ivi.Visa.dll has no {name}. Install version 5.5 or later.");
}
