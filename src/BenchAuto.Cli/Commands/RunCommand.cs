using System.CommandLine;
using BenchAuto.Cli.Presentation;
using BenchAuto.Emulation;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Running;
using BenchAuto.Results.Exports;
using BenchAuto.Results.Records;
using BenchAuto.Results.Reports;

namespace BenchAuto.Cli.Commands;

internal sealed class RunCommand : PlanCommand
{
    private readonly Option<bool> emulate, json;
    private readonly Option<string> parent, die, fault;

    public RunCommand()
        : base("run", "Runs a plan. Hardware is touched only with --bench and without --emulate.")
    {
        emulate = Option<bool>("--emulate", "Emulates the bench that --bench names");
        parent = Option<string>("--out", "The folder under which the run gets its own [default: results]", "DIR");
        die = Option<string>("--die", "The die's label; in a dry run, which die of the model [default: 1]", "N");
        fault = Option<string>("--fault", "Gives the emulated die a defect; 'benchauto plugins' lists them", "NAME");
        json = Option<bool>("--json", "Prints the results as JSON");
    }

    public override async Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        var plan = Load(parsed, streams);
        var instruments = Rack.Needed(plan);
        var isDry = parsed.GetValue(emulate) || parsed.GetValue(Bench) is null;
        if (parsed.GetValue(fault) is not null && (!isDry || instruments.Count == 0))
        {
            throw new InputException(new Location("--fault"), "only an emulated die can be given a fault", isDry ? "This plan uses no bench; remove --fault." : "Add --emulate, or remove --fault.");
        }

        var choice = new DieChoice(parsed.GetValue(die) ?? "1", parsed.GetValue(fault));
        var request = new RunRequest(plan, parsed.GetValue(parent) ?? "results")
        {
            IsEmulated = isDry && instruments.Count > 0,
            Die = isDry && instruments.Count > 0 ? choice.Die : parsed.GetValue(die),
            Fault = choice.Fault,
        };
        using var interruption = new Interruption(() => streams.Say("Interrupted: making the bench safe."));
        await using var emulated = isDry ? await EmulatedLab.StartAsync(plan.Plan, instruments, choice, isRealTime: false, null, CancellationToken.None) : null;
        var lab = (ILab?)emulated ?? new RealLab(streams);
        streams.Say($"{plan.Plan.Name}: {Figures.Count(plan.Points, "point")}"
            + (instruments.Count == 0 ? "" : $", about {Figures.Duration(plan.Duration)} of bench time, on {(isDry ? "an emulated " : "")}{plan.Plan.Bench?.Name}"));
        var (folder, end) = await Runner.RunAsync(request, lab, new Progress(plan, streams, lab.IsRealTime).Finished, interruption.Token);
        streams.Status("");
        try
        {
            using var run = OpenRun(folder);
            var digest = new RunDigest(run);
            DerivedFiles.Write(run, digest);
            Summary.Print(run, digest, streams, parsed.GetValue(json));
            return end.Status == RunStatus.Interrupted ? interruption.ExitCode ?? ExitCode.Inconclusive : Summary.ExitCodeOf(run);
        }
        catch (Exception failure) when (failure is IOException or InputException or System.Data.Common.DbException)
        {
            end.Unconfirmed.ToList().ForEach(output => streams.Say($"OUTPUT MAY BE ON: {output}"));
            streams.Say($"error: {end.Reason ?? failure.Message} The finished points are kept; 'benchauto report {folder}' writes their report.");
            return ExitCode.Inconclusive;
        }
    }
}
