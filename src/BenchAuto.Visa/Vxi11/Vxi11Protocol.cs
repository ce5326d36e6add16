namespace BenchAuto.Visa.Vxi11;

internal enum Procedure : uint
{
    Null = 0,

    /// <summary>The portmapper's GETPORT, and its successor's GETADDR.</summary>
    Find = 3,
    CreateLink = 10,
    Write = 11,
    Read = 12,
    ReadStatusByte = 13,
    Trigger = 14,
    Clear = 15,
    Remote = 16,
    Local = 17,
    Lock = 18,
    Unlock = 19,
    DestroyLink = 23,
}

internal enum DeviceError : uint
{
    None = 0,
    Syntax = 1,
    NotAccessible = 3,
    InvalidLink = 4,
    Parameter = 5,
    NotSupported = 8,
    OutOfResources = 9,
    LockedByAnotherLink = 11,
    Timeout = 15,
    InputOutput = 17,
    InvalidAddress = 21,
    Aborted = 23,
}

internal static class Vxi11Protocol
{
    public const uint Portmapper = 100000, Core = 0x0607AF;
    public const int PortmapperPort = 111;
    public const uint EndFlag = 8, TerminatorFlag = 128;
    public const uint CountReason = 1, TerminatorReason = 2, EndReason = 4;
}
