using System.Globalization;
using System.Text.RegularExpressions;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Described;

/// <summary>Does what an instrument file says that each command does. So it checks a plan and its wiring, but not the file's commands.</summary>
internal sealed class DescribedEmulator : IMessageEmulator
{
    private const double Room = 23;

    private readonly Description description;
    private readonly IEmulatedBench bench;
    private readonly List<(Regex Pattern, string Job, State State)> table;
    private readonly Queue<string> errors = new();

    public DescribedEmulator(Description description, IEmulatedBench bench)
    {
        static Regex Pattern(string command, string port) => new(
            $"^{string.Join(@"([-+.\de]+)", command.Split(Description.ValueMark).Select(part => Regex.Escape(FormattableString.Invariant(Description.Fill(part, port)))))}$", RegexOptions.IgnoreCase);
        (this.description, this.bench) = (description, bench);
        var jobs = description.Commands.Concat(description.Setup.Select(command => KeyValuePair.Create("setup", command))).ToList();
        table = [.. description.Ports.Select(port => new State(port, bench.Calibration.Within(0.5))).SelectMany(state => jobs.Select(job => (Pattern(job.Value, state.Port.Name), job.Key, state)))];
    }

    public string? Handle(string message)
    {
        message = message.Trim();
        if (message.Equals("*IDN?", StringComparison.OrdinalIgnoreCase) || message.Equals(description.ErrorQuery, StringComparison.OrdinalIgnoreCase))
        {
            return message[0] == '*' ? $"BenchAuto,{description.Model},{bench.SerialNumber},1" : errors.TryDequeue(out var error) ? error : "+0,\"No error\"";
        }

        foreach (var (pattern, job, state) in table)
        {
            if (pattern.Match(message) is { Success: true } found)
            {
                return Do(job, state, double.TryParse(found.Groups[1].Value, CultureInfo.InvariantCulture, out var value) ? value : double.NaN)?.ToString(CultureInfo.InvariantCulture);
            }
        }

        Refuse("-113,\"Undefined header\"");
        return null;
    }

    private double? Do(string job, State state, double value)
    {
        var name = state.Port.Name;
        Drift(state);
        switch (job, state.Port)
        {
            case ("set-voltage", SourceMeterPort port) when value >= 0 && value <= port.MaxVolts:
            case ("set-temperature", ChamberPort chamber) when value >= chamber.MinCelsius && value <= chamber.MaxCelsius:
                state.Level = value;
                break;
            case ("set-limit", SourceMeterPort port) when value >= port.MinCurrentLimit && value <= port.MaxAmperes:
                state.Limit = value;
                break;
            case ("set-voltage" or "set-limit" or "set-temperature", _):
                Refuse("-222,\"Data out of range\"");
                break;
            case ("turn-on" or "turn-off", _):
                state.IsOn = job == "turn-on";
                break;
        }

        if (state.Port is SourceMeterPort)
        {
            bench.Regulate(name, state.IsOn ? new DcSource(false, state.Level, state.Limit) : null);
        }

        double Read(double truth, Accuracy accuracy) => truth + accuracy.At(truth) * (state.Error + bench.NextNoise().Normal(0.02));
        return job switch
        {
            "get-voltage" or "get-temperature" => state.Level,
            "get-limit" => state.Limit,
            "is-on" => state.IsOn ? 1 : 0,
            "measure-voltage" => Read(state.Port is VoltmeterPort meter ? bench.Sense(name, meter.Impedance).Offset : bench.Measure(name).Volts, description.Volts),
            "measure-current" => Read(bench.Measure(name).Amperes, description.Amperes),
            "measure-temperature" => Math.Round(state.Celsius, 2),
            _ => null,
        };
    }

    private void Drift(State state)
    {
        if (state.Port is ChamberPort && bench.Elapsed is var now)
        {
            var most = description.Slew * (now - state.Seen).TotalSeconds;
            (state.Celsius, state.Seen) = (Math.Clamp(state.IsOn ? state.Level : Room, state.Celsius - most, state.Celsius + most), now);
            bench.Heat(state.Celsius);
        }
    }

    private void Refuse(string error)
    {
        if (errors.Count < 20)
        {
            errors.Enqueue(error);
        }
    }

    /// <param name="Error">Of its readings, as a share of the stated accuracy.</param>
    private sealed record State(Port Port, double Error)
    {
        public double Level { get; set; }

        public double Limit { get; set; } = (Port as SourceMeterPort)?.MaxAmperes ?? 0;

        public bool IsOn { get; set; }

        public double Celsius { get; set; } = Room;

        public TimeSpan Seen { get; set; }
    }
}
