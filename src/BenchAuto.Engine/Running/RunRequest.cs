using System.Reflection;
using BenchAuto.Engine.Checking;
using BenchAuto.Engine.Plans;
using BenchAuto.Engine.Reference;
using BenchAuto.Results.Records;

namespace BenchAuto.Engine.Running;

/// <param name="Parent">The folder under which the run gets its own.</param>
internal sealed record RunRequest(CheckedPlan Checked, string Parent)
{
    public static string ToolVersion { get; } = typeof(RunRequest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion ?? "";

    public string? Die { get; init; }

    public string? Fault { get; init; }

    public bool IsEmulated { get; init; }

    public RunInfo Describe()
    {
        var plan = Checked.Plan;
        var plugins = plan.Steps.OfType<MeasuredStep>().Select(step => step.Measurement.Entry)
            .Concat(plan.Bench?.Instruments.Select(instrument => instrument.Driver.Entry) ?? []).Concat(plan.Chip.Model is null ? [] : [plan.Chip.Model.Plugin.Entry]);
        return new RunInfo
        {
            Plan = plan.Name,
            Description = plan.Description,
            Chip = plan.Chip.Name,
            Bench = Checked.Setups.Any() ? plan.Bench?.Name : null,
            Die = Die,
            Fault = Fault,
            IsEmulated = IsEmulated,
            Started = DateTimeOffset.Now,
            User = Environment.UserName,
            Machine = Environment.MachineName,
            Tool = $"BenchAuto {ToolVersion} on .NET {Environment.Version}",
            Overrides = plan.Files.Overrides,
            Plugins = [.. plugins.Select(entry => entry.Info).Distinct()],
            Steps = [.. plan.Steps.Select(step => step.Info)],
            Instruments = [],
            Reference = plan.Chip.Model is { } model && plan.Options.Judging != Judging.Off ? new ReferenceInfo(model.Plugin.Entry.Name, plan.Options.Dies, Predictor.Seed, model.Describe()) : null,
            MarginalFails = plan.Options.MarginalFails,
        };
    }
}
