using System.IO.Ports;
using BenchAuto.Engine.Described;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plugins;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;
using BenchAuto.Visa;

namespace BenchAuto.Engine.Benches;

/// <summary>Reads one entry of a bench file's <c>instruments</c>.</summary>
internal static class InstrumentReader
{
    /// <summary>What a run's folder calls its copy of an instrument's file.</summary>
    public static string CopyName(string instrument) => $"instrument-{instrument}.yaml";

    public static InstrumentDefinition? Read(Field field, YamlFile bench, string? copies, PluginCatalog catalog)
    {
        if (field.KeyAsName() is not { } name || field.Section() is not { } section)
        {
            return null;
        }

        var (driver, file) = ReadDriver(section.Required("driver"), path => copies is null ? bench.Resolve(path) : Path.Combine(copies, CopyName(name)), catalog);
        var address = ReadAddress(section.Required("address"), driver?.Instance.Addressing, bench);
        var (timeout, serial) = (section["timeout"]?.Number(Unit.Second, 0.01, 3600) ?? 5, ReadSerial(section["serial"]?.Section()));
        var settings = (driver?.Instance.Settings ?? []).Select(setting => section[setting.Name] is { } given ? new Variable(setting).Read(given) : null)
            .OfType<Condition>().ToDictionary(condition => condition.Name, condition => condition.Value);
        section.Close(isFullyRead: driver is not null);
        return driver is null
            ? null
            : new InstrumentDefinition(name, driver, address, new SettingValues(settings)) { Where = field.KeyWhere, Timeout = TimeSpan.FromSeconds(timeout), Serial = serial, File = file };
    }

    /// <summary>A plugin's name, or the path of an instrument file.</summary>
    public static (Plugin<IInstrumentPlugin>? Driver, YamlFile? File) ReadDriver(Field? field, Func<string, string> resolve, PluginCatalog catalog)
    {
        if (field?.Node is not ScalarNode { Text: var path } || Path.GetExtension(path).ToLowerInvariant() is not (".yaml" or ".yml"))
        {
            return (catalog.Load<IInstrumentPlugin>("instrument", field), null);
        }

        return YamlFile.Read(resolve(path), field.Where, field.Problems) is { } file && DescriptionReader.Read(file, field.Problems) is { } description
            ? (new Plugin<IInstrumentPlugin>(new PluginInfo("instrument", description.Name, "file"), new DescribedPlugin(description)), file)
            : default;
    }

    private static string ReadAddress(Field? field, AddressKind? kind, YamlFile bench)
    {
        if (field?.Text() is not { } text)
        {
            return "";
        }

        var resource = Resource.Parse(text);
        if (kind == AddressKind.HostAndPort && resource is not (SocketResource or ReplayResource))
        {
            field.Reject($"{Names.Quote(text)} is not an address for this driver", "Write host:port.");
        }
        else if (kind == AddressKind.Visa && resource is null)
        {
            field.Reject($"{Names.Quote(text)} is not a VISA address", "Write it as NI MAX or Connection Expert shows it, such as TCPIP::host::INSTR, TCPIP::host::5025::SOCKET, ASRL3::INSTR or GPIB::24::INSTR.");
        }

        return resource is ReplayResource recorded ? $"replay:{bench.Resolve(recorded.Path)}" : text.Trim();
    }

    private static SerialOptions ReadSerial(Section? section)
    {
        var usual = new SerialOptions();
        var options = new SerialOptions
        {
            Baud = section?["baud"]?.Integer(50, 12_000_000) ?? usual.Baud,
            DataBits = section?["data-bits"]?.Integer(7, 8) ?? usual.DataBits,
            Parity = Enum.Parse<Parity>(section?["parity"]?.Choice("none", "odd", "even") ?? "none", ignoreCase: true),
            StopBits = section?["stop-bits"]?.Integer(1, 2) ?? usual.StopBits,
            Flow = section?["flow"]?.Choice("none", "xon-xoff", "rts-cts") switch { "xon-xoff" => Handshake.XOnXOff, "rts-cts" => Handshake.RequestToSend, _ => Handshake.None },
            Terminator = section?["terminator"]?.Choice("lf", "cr", "crlf") switch { "cr" => "\r", "crlf" => "\r\n", _ => usual.Terminator },
        };
        section?.Close();
        return options;
    }
}
