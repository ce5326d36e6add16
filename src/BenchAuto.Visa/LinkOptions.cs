using System.IO.Ports;

namespace BenchAuto.Visa;

internal sealed record LinkOptions(TimeSpan Timeout)
{
    /// <summary>Used only on a serial line.</summary>
    public SerialOptions Serial { get; init; } = new();
}

/// <summary>The defaults are VISA's.</summary>
internal sealed record SerialOptions
{
    public int Baud { get; init; } = 9600;

    public int DataBits { get; init; } = 8;

    public Parity Parity { get; init; }

    public int StopBits { get; init; } = 1;

    public Handshake Flow { get; init; }

    /// <summary>Ends each command. A reply may end in CR, LF or both.</summary>
    public string Terminator { get; init; } = "\n";
}
