using System.Globalization;
using System.Text;
using System.Xml;
using BenchAuto.Results.Records;
using BenchAuto.Results.Store;

namespace BenchAuto.Results.Exports;

/// <summary>One test case for each point, and a failing one for a run that did not end well.</summary>
internal sealed class JUnitExport : IDisposable
{
    private readonly XmlWriter xml;
    private readonly bool marginalFails;
    private readonly List<string> trouble;

    public JUnitExport(StoredRun run, Stream output)
    {
        xml = XmlWriter.Create(output, new XmlWriterSettings { Indent = true, Encoding = new UTF8Encoding(false) });
        (marginalFails, trouble) = (run.Info.MarginalFails, [.. RunText.Trouble(run)]);
        xml.WriteStartElement("testsuites");
        xml.WriteStartElement("testsuite");
        Attribute("name", run.Info.Plan + (run.Info.IsEmulated ? " (emulated)" : ""));
        Attribute("tests", run.PointCounts.Values.Sum() + Math.Min(trouble.Count, 1));
        Attribute("failures", run.PointCounts.GetValueOrDefault(Verdict.Fail) + (marginalFails ? run.PointCounts.GetValueOrDefault(Verdict.Marginal) : 0));
        Attribute("errors", run.PointCounts.GetValueOrDefault(Verdict.Error) + Math.Min(trouble.Count, 1));
        Attribute("time", (run.End.Time - run.Info.Started).TotalSeconds);
        Attribute("timestamp", run.Info.Started.UtcDateTime.ToString("s", CultureInfo.InvariantCulture));
    }

    public void Add(PointResult point)
    {
        var problem = point.Verdict switch
        {
            Verdict.Error => "error",
            Verdict.Fail => "failure",
            Verdict.Marginal when marginalFails => "failure",
            _ => null,
        };
        var message = problem is null ? "" : point.Error ?? string.Join("; ", point.Metrics.Where(metric => metric.Reason is not null).Select(metric => $"{metric.Name}: {metric.Reason}"));
        Case(point.Step.Name, point.Title, point.Duration, problem, message);
    }

    public void Dispose()
    {
        if (trouble.Count > 0)
        {
            Case("run", "The run ends safely", TimeSpan.Zero, "error", string.Join(' ', trouble));
        }

        xml.Dispose();
    }

    private void Case(string group, string name, TimeSpan time, string? problem, string message)
    {
        xml.WriteStartElement("testcase");
        Attribute("classname", group);
        Attribute("name", name);
        Attribute("time", time.TotalSeconds);
        if (problem is not null)
        {
            xml.WriteStartElement(problem);
            Attribute("message", message);
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
    }

    private void Attribute(string name, double value) => xml.WriteAttributeString(name, Math.Round(value, 3).ToString(CultureInfo.InvariantCulture));

    private void Attribute(string name, string text) =>
        xml.WriteAttributeString(name, text.AsSpan().ContainsAnyExceptInRange(' ', '\uD7FF') ? string.Concat(text.Where(letter => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter))) : text);
}
