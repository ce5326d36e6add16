using System.Globalization;
using System.Text;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;
using CsvHelper;
using CsvHelper.Configuration;

namespace BenchAuto.Results.Exports;

/// <summary>One row for each metric of each point, with a column for each condition.</summary>
internal static class CsvExport
{
    private static readonly string[] Leading = ["point", "step"];

    private static readonly string[] Trailing =
    [
        "metric", "value", "unit", "uncertainty", "bound", "min", "max", "target_min", "target_max", "target_met",
        "reference", "spread", "tolerance", "reference_verdict", "verdict", "reason", "warnings", "emulated",
    ];

    public static void Write(StoredRun run, Stream output)
    {
        // Without the byte-order mark, Excel garbles µ and Ω.
        using var text = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), 1 << 16, leaveOpen: true);
        using var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture));
        var conditions = run.Info.Steps.SelectMany(step => step.Conditions).Select(condition => condition.Name).Distinct().ToList();
        void Row(IEnumerable<string?> cells)
        {
            foreach (var cell in cells)
            {
                csv.WriteField(cell ?? "");
            }

            csv.NextRecord();
        }

        Row([.. Leading, .. conditions.Select(name => Leading.Contains(name) || Trailing.Contains(name) ? $"condition_{name}" : name), .. Trailing]);
        foreach (var point in run.Points())
        {
            var values = new string?[conditions.Count];
            foreach (var (condition, value) in point.Step.Conditions.Zip(point.Conditions))
            {
                values[conditions.IndexOf(condition.Name)] = Text(value.Text) ?? Number(value.Quantity.Value);
            }

            var warnings = Text(string.Join(' ', point.Warnings.Select(warning => warning.Code).Distinct()));
            foreach (var metric in point.Metrics)
            {
                Row([
                    Number(point.Number), Text(point.Step.Name), .. values,
                    Text(metric.Name), Number(metric.Value), metric.Unit.Symbol, Number(metric.Uncertainty), JsonExport.Word(metric.Bound),
                    Number(metric.Limit?.Min), Number(metric.Limit?.Max), Number(metric.Target?.Min), Number(metric.Target?.Max), Flag(metric.MeetsTarget),
                    Number(metric.Reference?.Value), Number(metric.Reference?.Spread), Number(metric.Reference?.Tolerance), metric.Reference?.Verdict?.Word(),
                    metric.Verdict.Word(), Text(metric.Reason), warnings, Flag(run.Info.IsEmulated)]);
            }
        }
    }

    private static string? Number(double? value) => value is { } number && double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : null;

    private static string? Flag(bool? value) => value switch { true => "true", false => "false", null => null };

    /// <summary>A spreadsheet takes text that begins like a formula for one, unless an apostrophe comes first.</summary>
    private static string? Text(string? text) => text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
}
