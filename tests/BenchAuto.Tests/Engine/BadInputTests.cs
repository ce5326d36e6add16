namespace BenchAuto.Tests.Engine;

public class BadInputTests
{
    private const string Tone = "- { name: t, measure: tone }";

    [TestCase("- { name: t, measure: tonne }", "5:23", "Did you mean 'tone'?")]
    [TestCase("- { name: t, mesure: tone }", "5:14", "Did you mean 'measure'?")]
    [TestCase("- { name: t, measure: tone, frequncy: 1 kHz }", "5:29", "Did you mean 'frequency'?")]
    [TestCase("- { name: t, measure: tone, frequency: 1 kV }", "5:40", "Write it in Hz")]
    [TestCase("- { name: t, measure: tone, frequency: 1000 }", "5:40", "has no unit")]
    [TestCase("- { name: t, measure: tone, level: 1 V }", "5:36", "dBFS, Vpp, Vp, Vrms")]
    [TestCase("- { name: t, measure: tone, level: 5 Vpp }", "5:36", "above its rating of 1.5 V")]
    [TestCase("- { name: t, measure: tone, frequency: 10 kHz }", "5:40", "without the filter")]
    [TestCase("- { name: t, measure: tone, frequency: 20 kHz, setup: wideband }", "5:40", "Nyquist")]
    [TestCase("- { name: t, measure: linearity, frequency: 200 Hz }", "5:45", "slower ramp")]
    [TestCase("- { name: t, measure: tone, setup: wide }", "5:36", "default, wideband")]
    [TestCase("- { name: t, measure: tone, limits: { enbo: { min: 7 } } }", "5:39", "Did you mean 'enob'?")]
    [TestCase("- { name: t, measure: tone, limits: { thd: { max: 1 V } } }", "5:51", "Write it in dB")]
    [TestCase("- { name: t, measure: tone, limits: { enob: { min: 8, max: 7 } } }", "5:45", "'min' is below 'max'")]
    [TestCase("- { name: t, measure: tone, limits: { enob: { when: { gain: 2 }, min: 7 } } }", "5:45", "no point of this step")]
    [TestCase("- { name: t, measure: power, sweep: { vdd: [1.2 V, 1.6 V] } }", "5:52", "above its rating of 1.5 V")]
    [TestCase("- { name: t, measure: power, sweep: { vdd: { from: 1 V, to: 2 V, step: 0.1 V } } }", "5:44", "would reach 1.6 V")]
    [TestCase("- { name: t, measure: power, sweep: { vdd: [-1 V] } }", "5:45", "below its rating")]
    [TestCase("- { name: t, measure: power, sweep: { gain: 1..9 } }", "5:45", "no gain of 9")]
    [TestCase("- { name: t, measure: power, sweep: { lockstep: { gain: 1..3, vdd: [1 V] } } }", "5:49", "differ in length")]
    [TestCase("- { name: t, measure: echo, sweep: { x: 1..1000000000 } }", "5:41", "the limit is 2,000,000")]
    [TestCase("- { name: t, measure: echo, sweep: { x: 1..100000, doubt: 1..100000 } }", "5:3", "the limit is 2,000,000")]
    [TestCase("- { name: t, measure: tone, name: u }", "5:29", "given twice")]
    [TestCase(Tone + "\n" + Tone, "6:3", "its own name")]
    [TestCase(Tone + "\n- { name: d, derive: { f: t.enob + 1 V } }", "6:27", "same unit")]
    [TestCase(Tone + "\n- { name: p, measure: power, gain: 2 }\n- { name: d, derive: { f: t.enob * p.power } }", "7:22", "same conditions")]
    [TestCase("- { name: t, measure: tone, capture: none.csv }", "5:38", "there is no file")]
    [TestCase("- name: t\n\tmeasure: tone", "6:1", "spaces, not tabs")]
    public async Task A_fault_in_a_plan_is_named_with_its_place_and_remedy(string steps, string place, string remedy)
    {
        using var work = new Workspace().WithSteps(steps);
        await AssertRefusedAsync(work, $"plan.yaml:{place}: ", remedy);
    }

    [TestCase("bench.yaml", "  clk: clock.1\n", "", "wiring:", "Add 'clk: instrument.port'")]
    [TestCase("bench.yaml", "vdd: smu.a", "vdd: smu.c", "vdd:", "Did you mean 'a'?")]
    [TestCase("bench.yaml", "vdd: smu.a", "vdd: clock.2", "vdd:", "needs a source meter")]
    [TestCase("bench.yaml", "dout: logic.1", "dout: logic.0", "dout:", "its own port")]
    [TestCase("bench.yaml", "dout: logic.1", "dout: open", "dout:", "not wired to the logic analyzer")]
    [TestCase("bench.yaml", "{ to: pi.spi0, through: shifter }", "pi.spi0", "config:", "level shifter")]
    [TestCase("bench.yaml", "driver: pigpio", "driver: pigpi", "pigpi,", "Did you mean 'pigpio'?")]
    [TestCase("bench.yaml", "saleae-logic2,", "saleae-logic2, model: logic-8,", "sclk:", "cannot read logic at 1.2 V")]
    [TestCase("chip.yaml", "current-limit: 100 uA", "current-limit: 100 uV", "vdd:", "Write it in A")]
    [TestCase("chip.yaml", ", current-limit: 100 uA", "", "vdd:", "Add 'current-limit")]
    [TestCase("chip.yaml", "9 * rate, max: vdd + 0.3 V", "9 * rate", "clk:", "Add 'max")]
    [TestCase("chip.yaml", "bits: 3 }", "bits: 2 }", "rate: {", "same bits")]
    [TestCase("chip.yaml", "bits: 2..0", "bits: 1..0", "gain: {", "does not fit in 2 bits")]
    [TestCase("chip.yaml", "unit-capacitance", "unit-capacitence", "model:", "Did you mean 'unit-capacitance'?")]
    public async Task A_fault_in_a_chip_or_bench_file_is_named_with_its_line_and_remedy(string file, string old, string replacement, string line, string remedy)
    {
        using var work = new Workspace().WithSteps(Tone).Edit(file, old, replacement);
        await AssertRefusedAsync(work, $"{file}:{work.LineOf(file, line)}:", remedy);
    }

    [TestCase("--set", "vdd=2V", "above its rating")]
    [TestCase("--set", "vd=1V", "Did you mean 'vdd'?")]
    [TestCase("--set", "u.samples=1", "Did you mean 't'?")]
    [TestCase("--set", "vdd", "KEY=VALUE")]
    [TestCase("--fault", "stuck-bits", "Did you mean 'stuck-bit'?")]
    public async Task A_fault_in_an_option_is_named(string option, string value, string remedy)
    {
        using var work = new Workspace().WithSteps(Tone);
        await AssertRefusedAsync(work, option, remedy, option, value);
    }

    [Test]
    public async Task One_pass_reports_the_faults_of_all_three_files()
    {
        using var work = new Workspace().WithSteps("- { name: a, measure: tone, level: 1 A }\n- { name: b, measure: power, nplx: 1 }")
            .Edit("chip.yaml", "max: 1.5 V", "max: 1.5 A").Edit("bench.yaml", "order: 4", "order: four");
        var outcome = await Workspace.ToolAsync("check", work.Plan);
        Assert.That(outcome.Errors, Does.Contain("plan.yaml:5:").And.Contain("plan.yaml:6:").And.Contain("chip.yaml:").And.Contain("bench.yaml:").And.Contain("4 errors"));
    }

    [Test]
    public async Task An_unknown_option_is_bad_input() => Assert.That((await Workspace.ToolAsync("run", "plan.yaml", "--jason")).Exit, Is.EqualTo(2));

    private static async Task AssertRefusedAsync(Workspace work, string place, string remedy, params string[] options)
    {
        var outcome = await work.RunAsync(options);
        Assert.That(outcome.Errors, Does.Contain(place).And.Contain(remedy).And.Not.Contain("Exception"));
        Assert.That((outcome.Exit, outcome.Errors.Split("error: ").Length - 1), Is.EqualTo((2, 1)), outcome.Errors);
        Assert.That(work["results"], Does.Not.Exist);
    }
}
