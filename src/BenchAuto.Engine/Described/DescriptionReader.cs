using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Described;

internal static class DescriptionReader
{
    private const int MostPorts = 64;

    // Every output can be read back, or it could not be confirmed off.
    private static readonly Dictionary<string, string[]> Jobs = new()
    {
        ["supply"] = ["set-voltage", "get-voltage", "set-limit", "get-limit", "turn-on", "turn-off", "is-on", "measure-voltage", "measure-current"],
        ["chamber"] = ["set-temperature", "get-temperature", "turn-on", "turn-off", "is-on", "measure-temperature"],
        ["voltmeter"] = ["measure-voltage"],
    };

    public static Description? Read(YamlFile file, Problems problems)
    {
        var before = problems.Count;
        if (Field.Root(file, "the instrument file", problems).Section() is not { } root)
        {
            return null;
        }

        root["description"]?.Remark();
        var (name, model, errors) = (root.Required("instrument")?.Text(), root.Required("model")?.Text(), root["error-query"]);
        if (root.Required("role")?.Choice([.. Jobs.Keys]) is not { } role)
        {
            root.Close(isFullyRead: false);
            return null;
        }

        var (ports, commands) = (ReadPorts(root, role), root.Required("commands")?.Section());
        var description = new Description(name ?? "", model ?? "", ports, Jobs[role].ToDictionary(job => job, job => ReadCommand(commands?.Required(job), job.StartsWith("set-", StringComparison.Ordinal), ports.Count > 1)))
        {
            Setup = [.. (commands?["setup"]?.Items() ?? []).Select(command => ReadCommand(command, false, false))],
            ErrorQuery = errors is null ? "SYST:ERR?" : errors.Is("none") ? null : ReadCommand(errors, false, false),
            Volts = role == "chamber" ? default : ReadAccuracy(root.Required("voltage-accuracy"), Unit.Volt),
            Amperes = role == "supply" ? ReadAccuracy(root.Required("current-accuracy"), Unit.Ampere) : default,
            Slew = role == "chamber" ? (root["degrees-per-minute"]?.Positive(Unit.None) ?? 3) / 60 : 0,
        };
        commands?.Close();
        root.Close();
        return problems.Count == before ? description : null;
    }

    private static List<Port> ReadPorts(Section root, string role)
    {
        var listed = root["ports"];
        var names = listed?.Items().Select(port => port.Text() ?? "").ToList() ?? ["1"];
        if (names.Count is 0 or > MostPorts || names.Distinct(StringComparer.OrdinalIgnoreCase).Count() < names.Count || !names.TrueForAll(name => name.All(char.IsAsciiLetterOrDigit)))
        {
            listed?.Reject("these cannot be the ports", $"List 1 to {MostPorts} different names of letters and digits, as the commands take them.");
        }

        double Rated(string key, Unit unit, double min = 0) => root.Required(key)?.Number(unit, min) ?? 0;
        Port first = role switch
        {
            "supply" => new SourceMeterPort("", Rated("max-voltage", Unit.Volt), Rated("max-current", Unit.Ampere)) { MinCurrentLimit = Rated("min-current-limit", Unit.Ampere), IsSupply = true },
            "chamber" => new ChamberPort("", Rated("min-temperature", Unit.Celsius, -273.15), Rated("max-temperature", Unit.Celsius, -273.15)),
            _ => new VoltmeterPort("", Rated("impedance", Unit.Ohm, 1)),
        };
        return names.ConvertAll(name => first with { Name = name });
    }

    private static string ReadCommand(Field? field, bool takesValue, bool needsPort)
    {
        if (field?.Text() is not { } text)
        {
            return "";
        }

        var bare = FormattableString.Invariant(Description.Fill(text, ""));
        if (bare.AsSpan().ContainsAnyExceptInRange(' ', '~') || bare.AsSpan().ContainsAny('{', '}'))
        {
            field.Reject($"{field.Key} is not a command", $"Write one line of ASCII, with no braces but {Description.PortMark} and {Description.ValueMark}.");
        }
        else if (text.Contains(Description.ValueMark, StringComparison.Ordinal) != takesValue)
        {
            field.Reject($"{field.Key} {(takesValue ? "must" : "cannot")} take a value", $"{(takesValue ? "Add" : "Remove")} {Description.ValueMark}.");
        }
        else if (needsPort && !text.Contains(Description.PortMark, StringComparison.Ordinal))
        {
            field.Reject($"{field.Key} does not say which port it is for", $"Add {Description.PortMark}, selecting the channel first if need be: INST:NSEL {Description.PortMark};:{text}.");
        }

        return text;
    }

    private static Accuracy ReadAccuracy(Field? field, Unit unit)
    {
        var section = field?.Section();
        var accuracy = new Accuracy(section?.Required("reading")?.Number(Unit.Fraction, 0, 1) ?? 0, section?.Required("offset")?.Number(unit, 0) ?? 0);
        section?.Close();
        return accuracy;
    }
}
