using System.CommandLine;
using BenchAuto.Cli.Presentation;
using BenchAuto.Engine.Input;

namespace BenchAuto.Cli.Commands;

internal sealed class ExamplesCommand : ToolCommand
{
    private readonly Argument<string> folder;

    public ExamplesCommand()
        : base("examples", "Copies the example plans, chips and benches. It overwrites nothing.") => folder = Argument("DIR", "Where to [default: testplans]", isOptional: true);

    public override Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        var (source, target) = (Path.Combine(AppContext.BaseDirectory, "testplans"), parsed.GetValue(folder) ?? "testplans");
        try
        {
            foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal))
            {
                var copy = new FileInfo(Path.Combine(target, Path.GetRelativePath(source, file)));
                streams.Print($"{copy}{(copy.Exists ? " is there already, and was left alone" : "")}");
                if (!copy.Exists)
                {
                    copy.Directory?.Create();
                    File.WriteAllBytes(copy.FullName, File.ReadAllBytes(file));
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(new Location(target), failure.Message, "Name a folder that you can write to.");
        }

        return Task.FromResult(ExitCode.Pass);
    }
}
