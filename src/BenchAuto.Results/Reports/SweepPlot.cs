using BenchAuto.Results.Records;
using BenchAuto.Sdk.Quantities;
using OxyPlot;
using OxyPlot.Series;

namespace BenchAuto.Results.Reports;

/// <summary>A metric against the condition that has the most values, with a line for each combination of the others.</summary>
internal sealed class SweepPlot
{
    private const int MostLines = 8;

    private readonly ConditionInfo condition;
    private readonly int axis;
    private readonly List<string>? labels;
    private readonly List<IGrouping<string, PointResult>> lines;

    private SweepPlot(StepDigest step, int axis)
    {
        (this.axis, condition) = (axis, step.Info.Conditions[axis]);
        labels = step.Points[0].Conditions[axis].Text is null ? null : [.. step.Points.Select(point => point.Conditions[axis].ToString()).Distinct()];

        // A condition in lockstep with the axis has one value at each place on it, and makes no line of its own.
        var others = step.Info.Conditions.Where((other, i) => other.IsSwept && i != axis
            && step.Points.GroupBy(X).Any(place => place.Select(point => point.Conditions[i]).Distinct().Skip(1).Any())).ToList();
        lines = [.. step.Points.OrderBy(X).GroupBy(point => step.Info.Describe(point.Conditions, others.Contains)).OrderBy(line => line.Min(point => point.Number))];
    }

    /// <summary>Null if nothing varies.</summary>
    public static SweepPlot? Of(StepDigest step)
    {
        var counts = step.Info.Conditions.Select((_, i) => step.Points.Select(point => point.Conditions[i]).Distinct().Count()).ToList();
        return counts.Count > 0 && counts.Max() > 1 ? new SweepPlot(step, counts.LastIndexOf(counts.Max())) : null;
    }

    public Html Draw(MetricDigest metric)
    {
        var series = lines.Take(MostLines)
            .Select(line => (line.Key, Points: line.SelectMany(point => point.Metrics.Where(result => result.Name == metric.Name).Select(result => (X: X(point), Result: result))).ToList()))
            .ToList();
        var all = series.SelectMany(line => line.Points).ToList();
        var plot = new Plot(
            new PlotAxis(condition.Name, Unit.FromSymbol(condition.Unit), all.ConvertAll(point => point.X)) { IsLogarithmic = condition.IsLogarithmic, Labels = labels, Padding = 0.04 },
            new PlotAxis(metric.Name, metric.Unit, all.ConvertAll(point => point.Result.Value)));
        foreach (var (index, (_, points)) in series.Index())
        {
            DrawBand(plot, points, series.Count > 1 ? Plot.Color(index) : Plot.ModelColor);
            DrawBounds(plot, points, result => result.Limit, Plot.LimitColor, LineStyle.Solid);
            DrawBounds(plot, points, result => result.Target, Plot.TargetColor, LineStyle.Dot);
        }

        foreach (var (index, (name, points)) in series.Index())
        {
            DrawMeasured(plot, points, Plot.Color(index));
            plot.Key(name.Length > 0 ? name : "measured", Plot.Color(index));
        }

        void KeyIfAny(Func<MetricResult, object?> part, string label, OxyColor color, string style)
        {
            if (all.Exists(point => part(point.Result) is not null))
            {
                plot.Key(label, color, style);
            }
        }

        KeyIfAny(result => result.Reference, "model ± 2 spreads", series.Count > 1 ? Plot.TargetColor : Plot.ModelColor, "band");
        KeyIfAny(result => result.Limit, "limit", Plot.LimitColor, "solid");
        KeyIfAny(result => result.Target, "target", Plot.TargetColor, "dotted");
        return plot.Figure($"{metric.Name} against {(condition.Name == metric.Name ? "its setting" : condition.Name)}" + (lines.Count > MostLines ? $" (the first {MostLines} of {lines.Count} lines)" : ""));
    }

    private static void DrawBand(Plot plot, List<(double X, MetricResult Result)> points, OxyColor color)
    {
        var band = new AreaSeries { Fill = OxyColor.FromAColor(36, color), Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
        foreach (var (x, result) in points)
        {
            if (result.Reference is { Spread: >= 0 } model)
            {
                band.Points.Add(plot.At(x, model.Value + 2 * model.Spread));
                band.Points2.Add(plot.At(x, model.Value - 2 * model.Spread));
            }
        }

        plot.Model.Series.Add(band);
        plot.Line(points.Select(point => (point.X, point.Result.Reference?.Value ?? double.NaN)), OxyColor.FromAColor(150, color), 1, LineStyle.Dash);
    }

    private static void DrawBounds(Plot plot, List<(double X, MetricResult Result)> points, Func<MetricResult, Interval?> bounds, OxyColor color, LineStyle style)
    {
        foreach (var side in new Func<Interval, double>[] { interval => interval.Min, interval => interval.Max })
        {
            var values = points.ConvertAll(point => (point.X, Y: bounds(point.Result) is { } interval ? side(interval) : double.NaN));
            var line = plot.Line(values, color, 1.4, style);

            // A bound that holds at one point only has no line to show it.
            if (values.Count(value => double.IsFinite(value.Y)) == 1)
            {
                (line.MarkerType, line.MarkerStroke, line.MarkerSize) = (MarkerType.Plus, color, 4);
            }
        }
    }

    private static void DrawMeasured(Plot plot, List<(double X, MetricResult Result)> points, OxyColor color)
    {
        var line = plot.Line(points.Select(point => (point.X, point.Result.Value)), color, 1.5);
        if (points.Count <= 60)
        {
            (line.MarkerType, line.MarkerFill, line.MarkerSize) = (MarkerType.Circle, color, 3);
            plot.Line(points.SelectMany(point => new[] { -1, 1, double.NaN }.Select(side => (point.X, point.Result.Value + side * point.Result.Uncertainty))), color, 1);
        }

        var failures = plot.Line(points.Where(point => point.Result.Verdict >= Verdict.Fail).Select(point => (point.X, point.Result.Value)), OxyColors.Transparent, 0);
        (failures.MarkerType, failures.MarkerStroke, failures.MarkerStrokeThickness, failures.MarkerSize) = (MarkerType.Cross, Plot.LimitColor, 1.5, 5);
    }

    private double X(PointResult point) => labels?.IndexOf(point.Conditions[axis].ToString()) ?? point.Conditions[axis].Quantity.Value;
}
