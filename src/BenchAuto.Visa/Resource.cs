using System.Globalization;
using System.Text.RegularExpressions;

namespace BenchAuto.Visa;

/// <summary>A resource string of VPP-4.3, or one of BenchAuto's own: <c>host:port</c>, <c>visa:…</c> and <c>replay:…</c>.</summary>
internal abstract partial record Resource
{
    /// <summary>The same for every way of writing it.</summary>
    public abstract string Identity { get; }

    /// <returns>Null if it is none.</returns>
    public static Resource? Parse(string text)
    {
        text = text.Trim();
        if (text.Split(':', 2) is [var scheme, [not ':', ..] rest] && scheme.ToLowerInvariant() is "visa" or "replay")
        {
            return scheme.Length == "replay".Length ? new ReplayResource(rest.Trim()) : new VendorResource(rest.StartsWith("//", StringComparison.Ordinal) ? text : rest.Trim());
        }

        if (HostAndPort().Match(text) is { Success: true } plain)
        {
            return Network(plain.Groups[1].Value, [plain.Groups[2].Value, "SOCKET"]);
        }

        // Brackets hold an IPv6 address, or the USB address behind a gateway, with colons of their own.
        var parts = Separator().Split(text);
        var (head, tail) = (Interface().Match(parts[0]), parts is [_, .. var middle, var last] && Is(last, "INSTR") ? middle : parts[1..]);
        var board = head.Groups[2].Value;
        return (head.Groups[1].Value.ToUpperInvariant(), tail) switch
        {
            ("TCPIP", [var host, .. var more]) when IsBoard(board) => Network(host, more),
            ("ASRL" or "COM", []) when board.Length > 0 && (IsBoard(board) || (Is(head.Groups[1].Value, "ASRL") && board is ['/', ..] or ['C' or 'c', 'O' or 'o', 'M' or 'm', ..])) => new SerialResource(board),
            ("USB", [var vendor, var product, [_, ..] serial, .. var more]) when IsBoard(board) && more.Length <= 1 && Number(vendor) is { } v && Number(product) is { } p && more.All(IsBoard) =>
                new UsbResource(text, v, p, serial, more is [var number] ? Number(number) : null),
            ("GPIB", [_] or [_, _]) when IsBoard(board) && tail.All(number => Number(number) <= 31) => new VendorResource($"GPIB{Number(board) ?? 0}::{string.Join("::", tail.Select(Number))}::INSTR"),
            ("VXI" or "GPIB-VXI" or "PXI", _) when parts.Length > 1 => new VendorResource(text),
            _ => Alias().IsMatch(text) ? new VendorResource(text) : null,
        };
    }

    protected static string Canonical(string host) => Is(host, "localhost") ? "127.0.0.1" : host.ToLowerInvariant();

    private static Resource? Network(string place, string[] more)
    {
        var (host, corePort) = WithPort(place);
        var (device, port) = more is [var name] && name.StartsWith("hislip", StringComparison.OrdinalIgnoreCase) ? WithPort(name) : (null, null);
        host = host.Trim('[', ']');
        return Uri.CheckHostName(host) == UriHostNameType.Unknown || corePort == 0 || port == 0 ? null : more switch
        {
            [var number, var kind] when Is(kind, "SOCKET") && corePort is null && IsBoard(number) && Number(number) is > 0 and var at => new SocketResource(host, at),
            [_] when device is not null && corePort is null => new HiSlipResource(host, device, port ?? HiSlipResource.UsualPort),
            [] => new Vxi11Resource(host, "inst0", corePort),
            [[not (>= '0' and <= '9'), ..] link] when device is null && !Is(link, "SOCKET") => new Vxi11Resource(host, link, corePort),
            _ => null,
        };
    }

    private static (string Name, int? Port) WithPort(string text) => text.Split(',') is [var name, var port] ? (name, Number(port) ?? 0) : (text, null);

    private static bool Is(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool IsBoard(string text) => text.All(char.IsAsciiDigit);

    private static int? Number(string text) => (text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
        ? ushort.TryParse(text[2..], NumberStyles.AllowHexSpecifier, null, out var number)
        : ushort.TryParse(text, NumberStyles.None, null, out number)) ? number : null;

    [GeneratedRegex(@"^(\[[^\]]+\]|[^:]+):(\d+)$")]
    private static partial Regex HostAndPort();

    [GeneratedRegex(@"::(?![^\[]*\])")]
    private static partial Regex Separator();

    [GeneratedRegex("^(TCPIP|ASRL|COM|USB|GPIB-VXI|GPIB|VXI|PXI)(.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex Interface();

    [GeneratedRegex("^[A-Za-z_][A-Za-z0-9_-]*$")]
    private static partial Regex Alias();
}

internal sealed record SocketResource(string Host, int Port) : Resource
{
    // On its usual port it is the instrument that VXI-11 would reach. On loopback, each port is another emulator.
    public override string Identity => Port is 5025 or 5555 && Canonical(Host) != "127.0.0.1" ? $"{Canonical(Host)}/inst0" : $"{Canonical(Host)}:{Port}";
}

/// <param name="Port">Of the core channel; null to ask the portmapper.</param>
internal sealed record Vxi11Resource(string Host, string Device, int? Port) : Resource
{
    // An instrument is the same whether VXI-11 or HiSLIP reaches it.
    public override string Identity => Port is { } port ? $"{Canonical(Host)}:{port}" : $"{Canonical(Host)}/{Device.ToLowerInvariant()}";
}

internal sealed record HiSlipResource(string Host, string Device, int Port) : Resource
{
    public const int UsualPort = 4880;

    public override string Identity => Port == UsualPort ? $"{Canonical(Host)}/inst{Device["hislip".Length..]}" : $"{Canonical(Host)}:{Port}";
}

/// <param name="Board">A number, or the system's name for the port.</param>
internal sealed record SerialResource(string Board) : Resource
{
    /// <summary>VISA counts ports from 1, and Linux from 0.</summary>
    public string PortName => !int.TryParse(Board, out var number) ? Board : OperatingSystem.IsWindows() ? $"COM{number}" : $"/dev/ttyS{number - 1}";

    public override string Identity => PortName;
}

internal sealed record UsbResource(string Text, int Vendor, int Product, string Serial, int? Interface) : Resource
{
    public override string Identity => $"usb {Vendor:x4}:{Product:x4}:{Serial.ToUpperInvariant()}";
}

/// <summary>One that only a vendor's VISA can open, or that the user wants it to.</summary>
internal sealed record VendorResource(string Name) : Resource
{
    public override string Identity => Parse(Name) is { } own and not VendorResource ? own.Identity : (Parse(Name) as VendorResource ?? this).Name.ToUpperInvariant();
}

internal sealed record ReplayResource(string Path) : Resource
{
    public override string Identity => $"replay:{Path}";
}
