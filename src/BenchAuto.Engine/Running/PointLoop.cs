using BenchAuto.Analysis;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plans;
using BenchAuto.Engine.Reference;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Engine.Running;

/// <summary>Acquires, analyzes, judges and stores each point in turn.</summary>
internal sealed class PointLoop(Plan plan, Sequencer? sequencer, ILab lab, RunWriter store, Transcript transcript, Action<PointResult> finished)
{
    private readonly Judge judge = new(plan);
    private readonly Derivation derivation = new(plan);
    private readonly Predictor? predictor = plan.Chip.Model is { } model ? new Predictor(plan.Chip, model, plan.Options.Dies) : null;
    private int number;

    public async Task RunAsync(CancellationToken cancellation)
    {
        foreach (var step in plan.Steps)
        {
            foreach (var point in step is MeasuredStep measured ? measured.Points(plan.Chip) : [])
            {
                cancellation.ThrowIfCancellationRequested();
                await MeasureAsync(point, cancellation);
            }

            for (var ordinal = 0; step is DerivedStep derived && ordinal < derived.Rows.Count; ordinal++)
            {
                var (readings, dies) = derivation.Evaluate(derived, ordinal);
                Finish(step, derived.Rows[ordinal].Conditions, new Outcome(DateTimeOffset.UtcNow) { Findings = new Findings(readings), Forecast = dies is null ? null : new Forecast(dies, []) });
            }
        }
    }

    private async Task MeasureAsync(PlannedPoint point, CancellationToken cancellation)
    {
        var (step, outcome) = (point.Step, new Outcome(DateTimeOffset.UtcNow) { Settings = Describe(point) });
        try
        {
            outcome.Capture = await AcquireAsync(point, cancellation);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            outcome.Error = Runner.Explain(failure);
            Finish(step, point.Conditions, outcome);
            throw new BenchException(outcome.Error, failure);
        }

        // A record that cannot be analyzed is no danger to the chip, so the run goes on.
        try
        {
            outcome.Findings = step.Measurement.Instance.Analyze(point.Point, outcome.Capture);
        }
        catch (Exception failure)
        {
            outcome.Error = failure is AnalysisException ? failure.Message : Runner.Explain(failure);
        }

        outcome.Forecast = predictor is null || step.Criteria.Judging == Judging.Off ? null : await predictor.PredictAsync(point, cancellation);
        Finish(step, point.Conditions, outcome);
    }

    private async Task<Capture> AcquireAsync(PlannedPoint point, CancellationToken cancellation)
    {
        if (point.Step.Saved is { Capture: var saved })
        {
            return saved with { Rate = saved.Rate ?? point.Point.Chip.Output?.Rate };
        }

        if (sequencer is null || point.Step.Setup is not { } setup)
        {
            await lab.WaitAsync(point.Step.Settle, cancellation);
            return await point.Step.Measurement.Instance.AcquireAsync(point.Point, new NoPins(lab), cancellation);
        }

        var key = point.Key;
        lab.BeginPoint(key, point.Conditions);
        transcript.Write("host", '#', $"point {number + 1}: {key}");
        var capture = await sequencer.AcquireAsync(point, setup, cancellation);
        transcript.Flush();
        return capture;
    }

    private static Dictionary<string, string> Describe(PlannedPoint point) => point.Step.Measurement.Instance.Settings
        .Where(point.Point.Settings.Has).ToDictionary(setting => setting.Name, setting => point.Point.Settings.Find(setting).ToString() ?? "");

    private void Finish(Step step, Condition[] conditions, Outcome outcome)
    {
        var results = new List<MetricResult>(step.Metrics.Count);
        foreach (var (index, metric) in step.Metrics.Index())
        {
            // A saved capture does not say what was applied, so it cannot give every metric.
            var reading = outcome.Findings?.Readings.FirstOrDefault(known => known.Metric.Name == metric.Name);
            if (reading is not null || outcome.Error is not null || step is not MeasuredStep { Saved: not null } || step.Criteria.Names(metric))
            {
                results.Add(judge.Rule(step, metric, reading, conditions, outcome.Forecast?.Values[index], outcome.Error));
            }
        }

        Warning[] noReference = outcome.Forecast?.Failure is { } failure ? [new Warning("no-reference", $"The model could not be measured here: {failure}")] : [];
        var result = new PointResult(++number, step.Info, Array.ConvertAll(conditions, condition => condition.Value), results)
        {
            Started = outcome.Started,
            Duration = DateTimeOffset.UtcNow - outcome.Started,
            Error = outcome.Error,
            Warnings = [.. outcome.Capture?.Warnings ?? [], .. outcome.Findings?.Warnings ?? [], .. noReference],
            Method = outcome.Findings?.Method is { Count: > 0 } method ? method.UnionBy(outcome.Settings ?? [], pair => pair.Key).ToDictionary() : outcome.Settings,
        };
        derivation.Keep(step, results, outcome.Forecast?.Values);
        store.Add(result, new PointEvidence(outcome.Capture, outcome.Findings?.Curves ?? [], outcome.Forecast?.Curves ?? []));
        finished(result);
    }

    /// <summary>As much of a point as came to be.</summary>
    private sealed record Outcome(DateTimeOffset Started)
    {
        public Dictionary<string, string>? Settings { get; init; }

        public Capture? Capture { get; set; }

        public Findings? Findings { get; set; }

        public Forecast? Forecast { get; set; }

        public string? Error { get; set; }
    }
}
