using System.Diagnostics;
using BenchAuto.Engine.Checking;
using BenchAuto.Results.Records;

namespace BenchAuto.Cli.Presentation;

/// <summary>On a terminal, one line that is rewritten; otherwise a line for each point, or for each second if they come faster.</summary>
internal sealed class Progress(CheckedPlan plan, Streams streams, bool isRealTime, int earlier)
{
    private const int AlwaysListed = 200;
    private const int BarWidth = 20;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly int points = plan.Points;

    // On a real bench points count by their estimated time; in a dry run, where waits are free, alike.
    private readonly Dictionary<string, double> weights =
        plan.Costs.ToDictionary(cost => cost.Step.Name, cost => isRealTime ? cost.Duration.TotalSeconds / cost.Step.Count + 1e-3 : 1);

    private double? total;
    private double done;
    private int troubled;
    private TimeSpan shown = TimeSpan.FromDays(-1);

    public void Finished(PointResult point)
    {
        total ??= plan.Costs.Sum(cost => cost.Step.Count * weights[cost.Step.Name]) - Schedule.Of(plan.Costs).Take(earlier).Sum(step => weights[step.Name]);
        done += weights[point.Step.Name];
        var isNews = point.Verdict != Verdict.Pass && ++troubled <= AlwaysListed;
        var pause = TimeSpan.FromSeconds(streams.IsTerminal ? 0.1 : points > AlwaysListed ? 1 : 0);
        if (!isNews && clock.Elapsed - shown < pause && point.Number < points)
        {
            return;
        }

        shown = clock.Elapsed;
        var left = point.Number < points ? $", {Figures.Duration(shown * Math.Max(total.Value / done - 1, 0))} left" : "";
        if (!streams.IsTerminal || isNews)
        {
            var culprits = point.Error is null && point.Verdict != Verdict.Pass ? $" in {string.Join(", ", point.Metrics.Where(metric => metric.Verdict != Verdict.Pass).Select(metric => metric.Name))}" : "";
            streams.Say($"[{point.Number}/{points}{left}] {point.Title}: {point.Verdict.Word()}{culprits}");
        }

        if (streams.IsTerminal)
        {
            var filled = (int)(BarWidth * Math.Min(done / total.Value, 1));
            var line = $"{new string('█', filled)}{new string('░', BarWidth - filled)} {point.Number}/{points}{left}  {point.Title}";
            streams.Status(line[..Math.Min(line.Length, Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79)]);
        }
    }
}
