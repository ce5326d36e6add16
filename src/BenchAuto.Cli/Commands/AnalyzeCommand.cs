using System.CommandLine;
using BenchAuto.Analysis;
using BenchAuto.Cli.Presentation;
using BenchAuto.Engine.Captures;
using BenchAuto.Engine.Input;
using BenchAuto.Results.Exports;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Cli.Commands;

internal sealed class AnalyzeCommand : ToolCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> kind, channel, rate, bits, skip, take;
    private readonly Option<bool> json;

    public AnalyzeCommand()
        : base("analyze", "Analyzes a saved capture.")
    {
        Aliases.Add("analyse");
        file = Argument("FILE", "The capture");
        kind = Option<string>("--as", "tone, ramp, sine-histogram or noise [default: tone]", "KIND");
        channel = Option<string>("--channel", "By name or number", "NAME|N");
        rate = Option<string>("--rate", "The sample rate, such as 90kHz", "R");
        bits = Option<string>("--bits", "The converter's resolution", "N");
        skip = Option<string>("--skip", "Samples to leave out at the start", "N");
        take = Option<string>("--take", "Samples to use", "N");
        json = Option<bool>("--json", "Prints the results as JSON");
    }

    public override Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        var (problems, catalog, path) = (new Problems(), FindPlugins(parsed, streams), parsed.GetRequiredValue(file));
        Field? Given(Option<string> option) => parsed.GetValue(option) is { } text ? Field.Argument(option.Name, text, problems) : null;
        var analysis = catalog.Load<IAnalysis>("analysis", Given(kind) ?? Field.Argument("--as", "tone", problems));
        var choice = new CaptureChoice
        {
            Channel = parsed.GetValue(channel),
            Rate = Given(rate)?.Positive(Unit.Hertz),
            Bits = Given(bits)?.Integer(1, 32),
            Skip = Given(skip)?.Integer(0, int.MaxValue) ?? 0,
            Take = Given(take)?.Integer(1, int.MaxValue),
        };
        problems.ThrowIfAny();
        Findings findings;
        try
        {
            findings = analysis?.Instance.Analyze(CaptureLoader.LoadOne(path, choice, catalog), SettingValues.Defaults) ?? new Findings([]);
        }
        catch (AnalysisException failure)
        {
            throw new InputException(new Location(path), failure.Message, "Check --as and --channel.");
        }

        if (parsed.GetValue(json))
        {
            using var writer = JsonExport.Open(streams.Output);
            writer.WriteStartObject();
            writer.WriteStartObject("metrics");
            findings.Readings.ToList().ForEach(reading => writer.WriteFinite(reading.Metric.Name, reading.Value));
            writer.WriteEndObject();
            writer.WriteWarnings(findings.Warnings);
            writer.WriteEndObject();
        }
        else
        {
            streams.PrintTable([.. findings.Readings.Select(reading => new[] { reading.Metric.Name, Figures.Measured(reading.Value, reading.Uncertainty, reading.Metric.Unit, reading.Bound) })]);
            findings.Warnings.ToList().ForEach(warning => streams.Print($"warning ({warning.Code}): {warning.Message}"));
        }

        streams.Print();
        return Task.FromResult(ExitCode.Pass);
    }
}
