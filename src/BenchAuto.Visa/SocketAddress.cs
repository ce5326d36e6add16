using System.Globalization;

namespace BenchAuto.Visa;

/// <summary>A raw TCP address: <c>TCPIP[board]::host::port::SOCKET</c>, or <c>host:port</c>.</summary>
internal sealed record SocketAddress(string Host, int Port)
{
    public static SocketAddress? Parse(string text)
    {
        var (host, port) = text.Trim().Split("::") switch
        {
            [var board, var name, var number, var kind] when board.TrimEnd("0123456789".ToCharArray()).Equals("TCPIP", StringComparison.OrdinalIgnoreCase)
                && kind.Equals("SOCKET", StringComparison.OrdinalIgnoreCase) => (name, number),
            [var plain] when plain.Split(':') is [var name, var number] => (name, number),
            _ => ("", ""),
        };
        return Uri.CheckHostName(host) != UriHostNameType.Unknown && ushort.TryParse(port, CultureInfo.InvariantCulture, out var parsed) && parsed > 0
            ? new SocketAddress(host, parsed)
            : null;
    }
}
