using System.Globalization;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Described;

/// <summary>An instrument file: a role, mapped onto SCPI commands.</summary>
/// <param name="Model">What the second field of its identity contains.</param>
/// <param name="Commands">By job, with <c>{port}</c> and <c>{value}</c> to be filled in.</param>
internal sealed record Description(string Name, string Model, IReadOnlyList<Port> Ports, IReadOnlyDictionary<string, string> Commands)
{
    public const string PortMark = "{port}", ValueMark = "{value}";

    /// <summary>Sent for each wired port at the start of a run.</summary>
    public IReadOnlyList<string> Setup { get; init; } = [];

    public string? ErrorQuery { get; init; }

    public Accuracy Volts { get; init; }

    public Accuracy Amperes { get; init; }

    /// <summary>How fast an emulated chamber moves, in degrees per second.</summary>
    public double Slew { get; init; }

    public static FormattableString Fill(string command, string port, double value = 0) =>
        $"{command.Replace(PortMark, port, StringComparison.Ordinal).Replace(ValueMark, value.ToString("0.############", CultureInfo.InvariantCulture), StringComparison.Ordinal)}";
}
