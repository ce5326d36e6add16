using System.CommandLine;
using BenchAuto.Cli.Presentation;
using BenchAuto.Results.Records;

namespace BenchAuto.Cli.Commands;

internal sealed class CheckCommand() : PlanCommand("check", "Finds every error in a plan without touching anything, and says what it will take.")
{
    public override Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        var plan = Load(parsed, streams);
        streams.PrintTable([["step", "points", "bench time"], .. plan.Costs.Select(cost => new[] { cost.Step.Name, $"{cost.Step.Count}", Figures.Duration(cost.Duration) })]);
        streams.Print();
        var prompted = plan.Plan.Bench?.Setups.Where(setup => setup.Prompt is not null).Select(setup => setup.Name).ToList() ?? [];
        if (prompted.Count > 0 && plan.Setups.Any())
        {
            var changes = plan.Setups.Zip(plan.Setups.Skip(1)).Count(pair => !ReferenceEquals(pair.First, pair.Second) && (pair.First.Prompt ?? pair.Second.Prompt) is not null);
            streams.Print($"Needs an operator: one prompt at the start and {changes} during the run, as the bench is rewired by hand for {string.Join(", ", prompted)}.");
        }

        foreach (var step in plan.Plan.Steps.OfType<Engine.Plans.MeasuredStep>().Where(step => step.Prompt is not null))
        {
            streams.Print($"Needs an operator before {step.Name}: {step.Prompt}");
        }

        streams.Print($"{plan.Plan.Name} is sound: {Figures.Count(plan.Points, "point")}, about {Figures.Duration(plan.Duration)} on the bench, and {Math.Ceiling(plan.Bytes / 1e6) + 1:N0} MB of disk.");
        return Task.FromResult(ExitCode.Pass);
    }
}
