using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Keithley.Model2602A;

/// <summary>The <c>smuX</c> table. Each range has fixed errors within its specification, and noise that falls with integration time.</summary>
internal sealed class EmulatedChannel
{
    private const double Overflow = 9.91e37;
    private const double LineFrequency = 50;

    // Assumed: the noise at one line cycle, as a fraction of the range.
    private const double Noise = 5e-6;

    private readonly Dictionary<string, double> values = [];
    private readonly Dictionary<string, double> defaults = [];
    private readonly Dictionary<MeterRange, Accuracy> errors;
    private readonly IEmulatedBench bench;
    private readonly string port;
    private readonly double sourceError;

    public EmulatedChannel(TspInterpreter tsp, IEmulatedBench bench, string port)
    {
        (this.bench, this.port) = (bench, port);
        sourceError = bench.Calibration.Within(1e-4);
        errors = Specifications.Voltage.Concat(Specifications.Current).ToDictionary(
            range => range, range => new Accuracy(bench.Calibration.Within(range.Accuracy.Fraction / 2), bench.Calibration.Within(range.Accuracy.Offset / 2)));

        var smu = "smu" + port;
        void Attribute(string name, double initial, double min, double max, string? fixesRange = null)
        {
            defaults[name] = initial;
            tsp.Attribute($"{smu}.{name}", () => values[name], value =>
            {
                values[name] = TspException.Within(value, min, max);
                values[fixesRange ?? name] = fixesRange is null ? value : 0;
                Apply();
            });
        }

        Attribute("source.func", 1, 0, 1);
        Attribute("source.output", 0, 0, 1);
        Attribute("source.offmode", 0, 0, 2);
        Attribute("source.levelv", 0, -40.4, 40.4);
        Attribute("source.leveli", 0, -3.03, 3.03);
        Attribute("source.limitv", 40, 10e-3, 40.4);
        Attribute("source.limiti", 1, 10e-9, 3.03);
        Attribute("sense", 0, 0, 1);
        Attribute("measure.nplc", 1, 0.001, 25);
        foreach (var side in new[] { "source", "measure" })
        {
            Attribute($"{side}.autorangev", 1, 0, 1);
            Attribute($"{side}.autorangei", 1, 0, 1);
            Attribute($"{side}.rangev", 0.1, 0, 40.4, fixesRange: $"{side}.autorangev");
            Attribute($"{side}.rangei", 100e-9, 0, 3.03, fixesRange: $"{side}.autorangei");
        }

        foreach (var (zero, one) in new[] { ("OUTPUT_DCAMPS", "OUTPUT_DCVOLTS"), ("OUTPUT_OFF", "OUTPUT_ON"), ("AUTORANGE_OFF", "AUTORANGE_ON"), ("SENSE_LOCAL", "SENSE_REMOTE"), ("OUTPUT_NORMAL", "OUTPUT_ZERO") })
        {
            tsp.Constant($"{smu}.{zero}", 0);
            tsp.Constant($"{smu}.{one}", 1);
        }

        tsp.Constant($"{smu}.OUTPUT_HIGH_Z", 2);
        tsp.Attribute($"{smu}.source.compliance", () => bench.Measure(port).IsInCompliance);
        tsp.Procedure($"{smu}.reset", Reset);
        tsp.Function($"{smu}.measure.iv", _ => Measure());
        tsp.Function($"{smu}.measure.i", _ => Measure()[..1]);
        tsp.Function($"{smu}.measure.v", _ => Measure()[1..]);
        Reset();
    }

    public void Reset()
    {
        foreach (var (name, value) in defaults)
        {
            values[name] = value;
        }

        Apply();
    }

    private void Apply()
    {
        var isCurrent = values["source.func"] == 0;
        var (sourced, limited) = isCurrent ? ("i", "v") : ("v", "i");
        var level = values["source.level" + sourced];

        // A fixed source range holds the level to itself.
        var most = values["source.autorange" + sourced] == 1 ? Math.Abs(level) : 1.01 * MeterRange.For(isCurrent ? Specifications.Current : Specifications.Voltage, values["source.range" + sourced]).FullScale;
        bench.Regulate(port, values["source.output"] == 1 ? new DcSource(isCurrent, Math.Clamp(level, -most, most) * (1 + sourceError), values["source.limit" + limited]) : null);
    }

    private object?[] Measure()
    {
        Thread.Sleep(bench.Spend(TimeSpan.FromSeconds(values["measure.nplc"] / LineFrequency)));
        var (point, noise) = (bench.Measure(port), bench.NextNoise());
        return [Read(point.Amperes, "i", Specifications.Current, noise), Read(point.Volts, "v", Specifications.Voltage, noise)];
    }

    private double Read(double truth, string function, IReadOnlyList<MeterRange> ranges, NoiseSource noise)
    {
        var range = MeterRange.For(ranges, values["measure.autorange" + function] == 1 ? truth : values["measure.range" + function]);
        return Math.Abs(truth) > 1.02 * range.FullScale
            ? Overflow
            : truth * (1 + errors[range].Fraction) + errors[range].Offset + noise.Normal(Noise * range.FullScale / Math.Sqrt(values["measure.nplc"]));
    }
}
