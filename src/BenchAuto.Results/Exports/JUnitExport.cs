using System.Globalization;
using System.Text;
using System.Xml;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;

namespace BenchAuto.Results.Exports;

/// <summary>One test case for each point, and a failing one for a run that did not end well.</summary>
internal static class JUnitExport
{
    public static void Write(StoredRun run, Stream output)
    {
        using var xml = XmlWriter.Create(output, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
        void Attribute(string name, object? value) => xml.WriteAttributeString(name, Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""));
        void Case(string group, string name, TimeSpan time, string? problem, string message, string? output)
        {
            xml.WriteStartElement("testcase");
            Attribute("classname", group);
            Attribute("name", name);
            Attribute("time", Math.Round(time.TotalSeconds, 3));
            if (problem is not null)
            {
                xml.WriteStartElement(problem);
                Attribute("message", message);
                xml.WriteEndElement();
            }

            xml.WriteElementString("system-out", Clean(output ?? ""));
            xml.WriteEndElement();
        }

        var trouble = RunText.Trouble(run).ToList();
        var marginalFailures = run.Info.MarginalFails ? run.PointCounts.GetValueOrDefault(Verdict.Marginal) : 0;
        xml.WriteStartElement("testsuites");
        xml.WriteStartElement("testsuite");
        Attribute("name", run.Info.Plan + (run.Info.IsEmulated ? " (emulated)" : ""));
        Attribute("tests", run.PointCounts.Values.Sum() + Math.Min(trouble.Count, 1));
        Attribute("failures", run.PointCounts.GetValueOrDefault(Verdict.Fail) + marginalFailures);
        Attribute("errors", run.PointCounts.GetValueOrDefault(Verdict.Error) + Math.Min(trouble.Count, 1));
        Attribute("time", Math.Round((run.End.Time - run.Info.Started).TotalSeconds, 3));
        Attribute("timestamp", run.Info.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture));
        foreach (var point in run.Points())
        {
            var problem = point.Verdict switch
            {
                Verdict.Error => "error",
                Verdict.Fail => "failure",
                Verdict.Marginal when run.Info.MarginalFails => "failure",
                _ => null,
            };
            var reasons = point.Metrics.Where(metric => metric.Reason is not null).Select(metric => $"{metric.Name}: {metric.Reason}");
            var figures = point.Metrics.Select(metric => $"{metric.Name} = {metric.Text}");
            Case(point.Step.Name, point.Title, point.Duration, problem, point.Error ?? string.Join("; ", reasons), string.Join('\n', figures));
        }

        if (trouble.Count > 0)
        {
            Case("run", "The run ends safely", TimeSpan.Zero, "error", string.Join(' ', trouble), null);
        }

        xml.WriteEndDocument();
    }

    private static string Clean(string text) => string.Concat(text.Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter)));
}
