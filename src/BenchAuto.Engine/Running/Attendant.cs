using System.Diagnostics;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Plans;
using BenchAuto.Results.Store;

namespace BenchAuto.Engine.Running;

/// <summary>What comes between points: requests from another terminal, and a step's prompt.</summary>
/// <param name="beforePoint">Called at most ten times a second.</param>
internal sealed class Attendant(string folder, Sequencer? sequencer, ILab lab, Transcript transcript, Func<Task> beforePoint)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    private readonly HashSet<Step> prompted = [];
    private long polled;

    /// <returns>False if the run is to stop here.</returns>
    public async ValueTask<bool> AdmitAsync(Step step, CancellationToken cancellation)
    {
        if (Stopwatch.GetElapsedTime(polled) > PollInterval || step is MeasuredStep { Setup: not null } && lab.IsRealTime)
        {
            polled = Stopwatch.GetTimestamp();
            if (RunControl.Read(folder) == Request.Pause)
            {
                // Whoever pauses a run may well reach for the board.
                await PowerDownAsync();
                transcript.Report("host", "pause", $"Paused, with all sources off.{sequencer?.Caution}");
                while (RunControl.Read(folder) == Request.Pause)
                {
                    await Task.Delay(PollInterval, cancellation);
                }

                transcript.Report("host", "pause", "The pause is over.");
            }

            if (RunControl.Read(folder) == Request.Stop)
            {
                return false;
            }

            await beforePoint();
        }

        if (step is MeasuredStep { Prompt: { } prompt } && prompted.Add(step))
        {
            await PowerDownAsync();
            await lab.PromptAsync(prompt + sequencer?.Caution, "done", null, cancellation);
            transcript.Report("host", "prompt", $"The operator confirmed: {prompt}");
        }

        return true;
    }

    private Task PowerDownAsync() => sequencer?.PowerDownAsync() ?? Task.CompletedTask;
}
