using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Running;

/// <summary>Runs a checked plan into a new folder. However it ends, the bench is made safe and the ending is recorded.</summary>
internal static class Runner
{
    /// <param name="finished">Told of each point once it is stored.</param>
    /// <returns>The run's folder, and how it ended even if that could not be stored.</returns>
    /// <exception cref="InputException">The folder cannot be made. Nothing has been touched.</exception>
    public static async Task<(string Folder, RunEnd End)> RunAsync(RunRequest request, ILab lab, Action<PointResult> finished, CancellationToken cancellation)
    {
        var (plan, info) = (request.Checked.Plan, request.Describe());
        using var store = Create(request, info);
        using var transcript = new Transcript(new StreamWriter(Path.Combine(store.Folder, Schema.Transcript)));
        await using var rack = new Rack(Rack.Needed(request.Checked), lab, transcript);
        var sequencer = plan.Bench is { } bench && request.Checked.Setups.Any() ? new Sequencer(rack, plan.Chip, bench, lab) : null;
        var (status, reason) = (RunStatus.Finished, (string?)null);
        try
        {
            await rack.ConnectAsync(cancellation);
            store.Describe(info with
            {
                Instruments = rack.Identities,
                IsEmulated = info.IsEmulated || rack.Identities.Any(instrument => instrument.Identity.Contains(IEmulator.SerialPrefix, StringComparison.Ordinal)),
            });
            await (sequencer?.StartAsync(cancellation) ?? Task.CompletedTask);
            await new PointLoop(plan, sequencer, lab, store, transcript, finished).RunAsync(cancellation);
        }
        catch (Exception failure)
        {
            (status, reason) = cancellation.IsCancellationRequested ? (RunStatus.Interrupted, null) : (RunStatus.Aborted, Explain(failure));
        }

        transcript.Write("host", '#', $"{status}; making the bench safe");
        var unconfirmed = sequencer is null ? [] : await sequencer.MakeSafeAsync();
        var end = new RunEnd(status, DateTimeOffset.Now, reason, unconfirmed) { Overstress = lab.Overstress };
        try
        {
            store.End(end);
        }
        catch (System.Data.Common.DbException failure)
        {
            end = end with { Status = RunStatus.Aborted, Reason = end.Reason ?? Explain(failure) };
        }

        return (store.Folder, end);
    }

    public static string Explain(Exception failure) => failure switch
    {
        BenchException => failure.Message,
        IOException or UnauthorizedAccessException or System.Data.Common.DbException => $"The results cannot be written: {failure.Message}",
        _ => $"A plugin failed with {failure.GetType().Name}: {failure.Message}",
    };

    private static RunWriter Create(RunRequest request, RunInfo info)
    {
        try
        {
            return RunWriter.Create(request.Parent, info, request.Checked.Plan.Files.Copies);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException or System.Data.Common.DbException)
        {
            throw new InputException(new Location("--out"), $"no run can be stored under {request.Parent}: {failure.Message}", "Name a folder that you can write to.");
        }
    }
}
