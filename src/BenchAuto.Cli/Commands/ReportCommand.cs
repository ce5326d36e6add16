using System.CommandLine;
using BenchAuto.Cli.Presentation;
using BenchAuto.Results.Exports;

namespace BenchAuto.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Argument<string> folder;

    public ReportCommand()
        : base("report", "Writes a stored run's report.html, measurements.csv and junit.xml again.") => folder = Argument("RUN", "The run's folder");

    public override Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        using var run = OpenRun(parsed.GetRequiredValue(folder));
        DerivedFiles.Write(run);
        streams.Print(Path.Combine(run.Folder, DerivedFiles.Report));
        return Task.FromResult(ExitCode.Pass);
    }
}
