namespace BenchAuto.Tests.Cli;

public class SavedCaptureTests
{
    private static readonly double[] IdealEightBits = Records.Of(8192, i => Math.Floor(128 + 126.7 * Records.Sine(0.01731, i)));

    [Test]
    public async Task A_column_of_codes_is_analyzed_as_a_tone()
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("analyse", work.Write("codes.txt", Records.Lines(IdealEightBits)), "--json", "--rate", "100kHz", "--bits", "8");
        Assert.That((outcome.Metric("enob_full_scale"), outcome.Metric("frequency")), Is.EqualTo((8.0, 1731.0)).Within(0.03));
    }

    [Test]
    public async Task A_step_judges_a_saved_capture_without_a_bench()
    {
        using var work = new Workspace();
        work.Write("codes.csv", "code\n" + Records.Lines(IdealEightBits));
        work.Write("plan.yaml", "plan: Saved\nchip: chip.yaml\nsteps:\n- { name: s, measure: tone, capture: codes.csv, limits: { enob: { min: 7.9 }, frequency: { near: 467.4 Hz, within: 1 Hz } } }");
        var outcome = await work.RunAsync();
        Assert.That((outcome.Exit, outcome.Json.GetProperty("emulated").GetBoolean()), Is.EqualTo((0, false)));
        Assert.That(outcome.Of("enob")[0].Number("reference"), Is.InRange(7.2, 7.8));
    }
}
