using BenchAuto.Engine.Chips;
using BenchAuto.Engine.Plans;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Reference;

/// <summary>What the model's dies measure at one point.</summary>
/// <param name="Values">For each of the step's metrics: the nominal die's value, then each Monte Carlo die's. NaN where one failed.</param>
/// <param name="Curves">The nominal die's.</param>
/// <param name="Failure">Why the nominal die could not be measured.</param>
internal sealed record Forecast(IReadOnlyList<double[]> Values, IReadOnlyList<Curve> Curves, string? Failure = null);

/// <summary>Runs a point's own measurement on the nominal model and on Monte Carlo dies, between ideal instruments.</summary>
internal sealed class Predictor(ChipDefinition chip, ChipModel model, int dies)
{
    /// <summary>No emulated die's seed begins like this, so the reference cannot know the die that it judges.</summary>
    public const string Seed = "reference ";

    private readonly List<Dictionary<ModelParameter, double>> draws = [.. Enumerable.Range(0, dies + 1).Select(die => model.Draw(die == 0 ? null : Seed + die))];
    private (string Key, Forecast Forecast)? last;

    public async Task<Forecast> PredictAsync(PlannedPoint point, CancellationToken cancellation)
    {
        // Repeats of a point have the same forecast.
        var key = (point with { Conditions = Array.FindAll(point.Conditions, condition => condition.Name != MeasuredStep.Repeat) }).Key;
        if (last is { } known && known.Key == key)
        {
            return known.Forecast;
        }

        var (measurement, metrics) = (point.Step.Measurement.Instance, point.Step.Metrics);
        var values = metrics.Select(_ => Enumerable.Repeat(double.NaN, draws.Count).ToArray()).ToList();
        var forecast = new Forecast(values, []);
        await Parallel.ForAsync(0, draws.Count, cancellation, async (die, stop) =>
        {
            try
            {
                var pins = new IdealPins(model.Plugin.Instance.CreateDie(draws[die]), chip, point, new NoiseSource($"{Seed}{die}/{key}"));
                var findings = measurement.Analyze(point.Point, await measurement.AcquireAsync(point.Point, pins, stop));
                for (var i = 0; i < metrics.Count; i++)
                {
                    values[i][die] = findings.Readings.FirstOrDefault(reading => reading.Metric.Name == metrics[i].Name)?.Value ?? double.NaN;
                }

                if (die == 0)
                {
                    forecast = forecast with { Curves = findings.Curves };
                }
            }
            catch (Exception failure) when (!stop.IsCancellationRequested)
            {
                if (die == 0)
                {
                    forecast = forecast with { Failure = failure.Message };
                }
            }
        });
        last = (key, forecast);
        return forecast;
    }
}
