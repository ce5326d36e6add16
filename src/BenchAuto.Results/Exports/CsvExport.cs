using System.Globalization;
using System.Text;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;

namespace BenchAuto.Results.Exports;

/// <summary>RFC 4180: one row for each metric of each point, with a column for each condition.</summary>
internal sealed class CsvExport : IDisposable
{
    private static readonly string[] Leading = ["point", "step"];

    private static readonly string[] Trailing =
    [
        "metric", "value", "unit", "uncertainty", "bound", "min", "max", "target_min", "target_max", "target_met",
        "reference", "spread", "tolerance", "reference_verdict", "verdict", "reason", "warnings", "emulated",
    ];

    private readonly StreamWriter file;
    private readonly List<string> conditions;
    private readonly bool isEmulated;

    public CsvExport(StoredRun run, Stream output)
    {
        // Without the byte-order mark, Excel garbles µ and Ω.
        file = new StreamWriter(output, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true), 1 << 16, leaveOpen: true);
        (conditions, isEmulated) = ([.. run.Info.Steps.SelectMany(step => step.Conditions).Select(condition => condition.Name).Distinct()], run.Info.IsEmulated);
        Row([.. Leading, .. conditions.Select(name => Leading.Contains(name) || Trailing.Contains(name) ? $"condition_{name}" : name), .. Trailing]);
    }

    public void Add(PointResult point)
    {
        var values = new string?[conditions.Count];
        for (var i = 0; i < point.Conditions.Count; i++)
        {
            values[conditions.IndexOf(point.Step.Conditions[i].Name)] = Text(point.Conditions[i].Text) ?? Number(point.Conditions[i].Quantity.Value);
        }

        var warnings = point.Warnings.Count == 0 ? null : Text(string.Join(' ', point.Warnings.Select(warning => warning.Code).Distinct()));
        foreach (var metric in point.Metrics)
        {
            Row([
                Number(point.Number), Text(point.Step.Name), .. values,
                Text(metric.Name), Number(metric.Value), metric.Unit.Symbol, Number(metric.Uncertainty), JsonExport.Word(metric.Bound),
                Number(metric.Limit?.Min), Number(metric.Limit?.Max), Number(metric.Target?.Min), Number(metric.Target?.Max), Flag(metric.MeetsTarget),
                Number(metric.Reference?.Value), Number(metric.Reference?.Spread), Number(metric.Reference?.Tolerance), metric.Reference?.Verdict?.Word(),
                metric.Verdict.Word(), Text(metric.Reason), warnings, Flag(isEmulated)]);
        }
    }

    public void Dispose() => file.Dispose();

    private static string? Number(double? value) => value is { } number && double.IsFinite(number) ? (number + 0.0).ToString(CultureInfo.InvariantCulture) : null;

    private static string? Flag(bool? value) => value switch { true => "true", false => "false", null => null };

    /// <summary>A spreadsheet takes text that begins like a formula for one, unless an apostrophe comes first.</summary>
    private static string? Text(string? text)
    {
        text = text?.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().IndexOfAny(",;\"\r\n") < 0 ? text : $"\"{text?.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    private void Row(string?[] cells)
    {
        file.Write(string.Join(',', cells));
        file.Write("\r\n");
    }
}
