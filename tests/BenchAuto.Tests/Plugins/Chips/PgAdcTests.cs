namespace BenchAuto.Tests.Plugins.Chips;

/// <summary>Expected values are those of table III in the paper.</summary>
public class PgAdcTests
{
    private const string Short = """
        - { name: dynamic, measure: tone, frequency: 1.4 kHz, level: -0.2 dBFS, samples: 4096, limits: { snr: { min: 46 dB } } }
        - { name: linearity, measure: linearity, samples: 32768, limits: { missing_codes: { max: 0 } } }
        - { name: power, measure: power, limits: { power: { max: 600 nW } } }
        """;

    private static readonly string Example = Path.Combine(Repository.Root, "testplans/pg-adc.yaml");

    [Test]
    public async Task The_example_plan_measures_the_papers_figures()
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("run", Example, "--json", "--out", work["results"]);
        Assert.That(outcome.Exit, Is.Zero, outcome.Errors);
        foreach (var (rate, sinad, sfdr, power) in new[] { (90e3, 47.27, 62.50, 1.52e-6), (27e3, 47.51, 62.53, 515e-9) })
        {
            IEnumerable<double> At(string metric, string step) => outcome.Of(metric, step).Where(result => result.At("rate") == rate && result.At("vdd") == 1.2).Select(result => result.Value);
            Assert.That(At("sinad", "dynamic"), Has.Exactly(8).EqualTo(sinad).Within(0.7));
            Assert.That(At("sfdr", "dynamic"), Has.Exactly(8).EqualTo(sfdr).Within(3));
            Assert.That(At("power", "power"), Has.Exactly(1).EqualTo(power).Within(5).Percent);
        }

        Assert.That(outcome.Results.Where(result => result.Step == "linearity").Select(result => result.Value), Has.Exactly(10).InRange(-0.6, 0.6));
        Assert.That(outcome.Of("level", "dynamic").Select(result => result.Value), Has.All.EqualTo(-0.2).Within(0.02));
        Assert.That(outcome.Results.Select(result => result.Number("reference")), Has.None.NaN);
    }

    [TestCase("stuck-bit", "missing_codes", "power")]
    [TestCase("leaky-supply", "power", "snr")]
    [TestCase("noisy-reference", "snr", "power")]
    public async Task A_defect_fails_the_metric_that_it_harms(string fault, string harmed, string spared)
    {
        using var work = new Workspace().WithSteps(Short);
        var outcome = await work.RunAsync("--fault", fault);
        Assert.That((outcome.Exit, outcome.Of(harmed)[0].Verdict, outcome.Of(spared)[0].Verdict), Is.EqualTo((1, "fail", "pass")));
    }

    [Test]
    public async Task A_die_repeats_exactly_whatever_came_before_and_another_differs()
    {
        using var work = new Workspace().WithSteps(Short, "reference: off");
        async Task<List<double>> ValuesAsync(string die) => [.. (await work.RunAsync("--die", die)).Results.Where(result => result.Step != "first").Select(result => result.Value)];
        var (one, other) = (await ValuesAsync("3"), await ValuesAsync("4"));
        work.WithSteps("- { name: first, measure: noise, gain: 8, vdd: 1 V }\n" + Short, "reference: off");
        Assert.That(await ValuesAsync("3"), Is.EqualTo(one));
        Assert.That(other[0], Is.Not.EqualTo(one[0]));
    }

    [Test]
    public async Task A_division_error_gives_the_DNL_of_the_papers_equation_4()
    {
        // With no other error, Δdiv = −0.4% makes the middle code (2^7 − 9)·0.4% wider; the two halves each take their share.
        using var work = new Workspace().WithSteps("- { name: l, measure: linearity }", "reference: { dies: 5, judge: none }");
        var outcome = await work.RunAsync(
            "--set", "model.mismatch-c1=-0.4%", "--set", "model.division-parasitic=0", "--set", "model.injection-capacitance=0", "--set", "model.ota-gain=140dB");
        Assert.That(outcome.Of("dnl_max")[0].Number("reference"), Is.EqualTo(119 * 0.004 / 2).Within(0.05));
    }

    [Test]
    public async Task The_noise_step_finds_the_noise_that_was_put_into_the_model()
    {
        // Large capacitors leave only the comparator's noise, here a tenth of the 4.69 mV LSB.
        using var work = new Workspace().WithSteps("- { name: n, measure: noise, samples: 65536 }", "reference: { dies: 5, judge: none }");
        var outcome = await work.RunAsync(
            "--set", "model.comparator-noise=470uV", "--set", "model.unit-capacitance=20pF", "--set", "model.slow-bias=10uA", "--set", "chip.pins.vdd.current-limit=1mA");
        Assert.That(outcome.Of("noise_rms")[0].Number("reference"), Is.EqualTo(470e-6).Within(8).Percent);
    }

    [Test]
    [Category("Full")]
    public async Task Good_dies_do_not_fail_by_chance([Range(2, 9)] int die)
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("run", Example, "--die", $"{die}", "--out", work["results"]);
        Assert.That(outcome.Exit, Is.Zero, outcome.Output);
    }

    [TestCase("stuck-bit", "missing_codes")]
    [TestCase("leaky-supply", "power")]
    [TestCase("noisy-reference", "noise_rms")]
    [Category("Full")]
    public async Task The_example_plan_names_each_defects_metric(string fault, string metric)
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("run", Example, "--fault", fault, "--out", work["results"]);
        Assert.That(outcome.Output, Does.Match($"fail: .*, {metric}: "));
        Assert.That(outcome.Exit, Is.EqualTo(1));
    }
}
