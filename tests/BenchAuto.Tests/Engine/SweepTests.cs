using BenchAuto.Engine.Input;

namespace BenchAuto.Tests.Engine;

public class SweepTests
{
    private static List<string> Points(string keys, params string[] overrides)
    {
        using var work = new Workspace().WithSteps($"- {{ name: s, measure: echo, {keys} }}");
        var step = work.Load(overrides).Plan.Steps[0];
        return [.. step.Conditions.Select(conditions => string.Join(' ', step.Swept.Select(swept => conditions.Find(swept.Name).Value.Quantity.Value.ToString(System.Globalization.CultureInfo.InvariantCulture))))];
    }

    [TestCase("x: 3..1", "3|2|1")]
    [TestCase("x: [5, 7]", "5|7")]
    [TestCase("vdd: { from: 1.0 V, to: 1.4 V, step: 100 mV }", "1|1.1|1.2|1.3|1.4")]
    [TestCase("x: { from: -0.2, to: 0.25, step: 0.2 }", "-0.2|0|0.2")]
    [TestCase("x: { from: 0, to: 1, points: 3 }", "0|0.5|1")]
    [TestCase("x: { from: 1, to: 1000, points: 4, scale: log }", "1|10|100|1000")]
    [TestCase("x: { from: 0.01, to: 1, per-decade: 1 }", "0.01|0.1|1")]
    [TestCase("gain: 1..2, x: [5, 7]", "1 5|1 7|2 5|2 7")]
    [TestCase("lockstep: { gain: 1..2, x: [5, 7] }, vdd: [1 V, 1.1 V]", "1 5 1|1 5 1.1|2 7 1|2 7 1.1")]
    public void A_sweep_visits_its_points_in_order(string sweep, string expected) => Assert.That(Points($"sweep: {{ {sweep} }}"), Is.EqualTo(expected.Split('|')));

    [Test]
    public void Repeats_are_the_innermost_loop() => Assert.That(Points("repeat: 2, sweep: { x: [5, 7] }"), Is.EqualTo(new[] { "5 1", "5 2", "7 1", "7 2" }));

    [Test]
    public void Setting_a_swept_key_replaces_its_values() => Assert.That(Points("sweep: { gain: 1..8 }", "s.gain=[2, 4]"), Is.EqualTo(new[] { "2", "4" }));

    [Test]
    public void So_does_setting_one_in_lockstep() => Assert.That(Points("sweep: { lockstep: { gain: 1..2, x: [5, 7] } }", "s.gain=[3, 4]"), Is.EqualTo(new[] { "3 5", "4 7" }));

    [Test]
    public void A_step_overrides_the_plan_which_overrides_the_chip()
    {
        using var work = new Workspace().WithSteps("- { name: a, measure: echo }\n- { name: b, measure: echo, conditions: { gain: 3 } }", "conditions: { gain: 2 }");
        Assert.That(
            work.Load("vdd=1.1V").Plan.Steps.Select(step => step.Conditions.Single().Describe()),
            Is.EqualTo(new[] { "vdd 1.1 V, gain 2, rate 27 kS/s", "vdd 1.1 V, gain 3, rate 27 kS/s" }));
    }
}
