using System.Globalization;
using System.Xml.Linq;
using CsvHelper;

namespace BenchAuto.Tests.Results;

public class RunFolderTests
{
    [Test]
    public async Task A_run_stands_alone_and_every_file_says_that_it_was_emulated()
    {
        using var work = new Workspace().WithSteps("- { name: t, measure: tone, samples: 1024, sweep: { gain: 1..3 }, limits: { enob: { min: 6 + 0.6 * gain } } }");
        var outcome = await work.RunAsync();
        Directory.Move(outcome.Folder, work["mailed"]);
        string Read(string name) => File.ReadAllText(work["mailed/" + name]);

        Assert.That(Read("chip.yaml"), Is.EqualTo(File.ReadAllText(work["chip.yaml"])));
        Assert.That(Read("transcript.log"), Does.Contain(@"smu > smua.source.limiti = 0.0001\n").And.Contain("EMULATED"));
        Assert.That(Read("report.html"), Does.Contain("Emulated.").And.Contain("What did not pass").And.Contain("Spectrum at gain 3").And.Not.Match("<script|(src|href)=\"http"));
        Assert.That(new FileInfo(work["mailed/captures/0001_t.npy"]).Length, Is.EqualTo(128 + 4 * 1024));
        var suite = XDocument.Parse(Read("junit.xml")).Descendants("testsuite").Single();
        Assert.That(((string)suite.Attribute("name"), (int)suite.Attribute("tests"), (int)suite.Attribute("failures"), suite.Descendants("failure").Count()), Is.EqualTo(("Test (emulated)", 3, 1, 1)));
        Assert.That(Rows(work["mailed"]).Select(row => (double.Parse((string)row["value"], CultureInfo.InvariantCulture), row["emulated"])), Is.EqualTo(outcome.Results.Select(result => (result.Value, (object)"true"))));

        var shown = await Workspace.ToolAsync("show", work["mailed"], "--json");
        Assert.That((shown.Exit, shown.Json.GetProperty("results").GetRawText()), Is.EqualTo((1, outcome.Json.GetProperty("results").GetRawText())));
    }

    [Test]
    public async Task Runs_in_the_same_second_get_folders_of_their_own()
    {
        using var work = new Workspace().WithSteps("- { name: e, measure: echo }", "reference: off");
        var outcomes = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => work.RunAsync())));
        Assert.That(outcomes.Select(outcome => outcome.Folder), Is.Unique);
    }

    [Test]
    public async Task A_users_text_stays_text()
    {
        const string Name = "=1+1 <script>alert('x')</script> ../../\"; DROP TABLE points;";
        using var work = new Workspace().WithSteps($"- {{ name: '{Name.Replace("'", "''", StringComparison.Ordinal)}', measure: power, sweep: {{ gain: 1..3 }} }}");
        var outcome = await work.RunAsync("--set", "plan=<img src=x>", "--die", "<b>7");
        Assert.That(outcome.Results[0].Step, Is.EqualTo(Name));
        Assert.That(File.ReadAllText(Path.Combine(outcome.Folder, "report.html")), Does.Contain("&lt;script&gt;").And.Not.Match("<script|<img|<b>7"));
        Assert.That(Rows(outcome.Folder)[0]["step"], Is.EqualTo("'" + Name));
        Assert.That(Path.GetDirectoryName(outcome.Folder), Is.EqualTo(work["results"]));
    }

    private static List<IDictionary<string, object>> Rows(string folder)
    {
        using var csv = new CsvReader(new StreamReader(Path.Combine(folder, "measurements.csv")), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords<dynamic>().Cast<IDictionary<string, object>>()];
    }
}
