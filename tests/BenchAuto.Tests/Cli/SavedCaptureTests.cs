using System.Globalization;
using BenchAuto.Sdk.Signals;
using BenchAuto.Tests.Formats;

namespace BenchAuto.Tests.Cli;

public class SavedCaptureTests
{
    private static readonly double[] IdealEightBits = Records.Of(8192, i => Math.Floor(128 + 126.7 * Records.Sine(0.0173117, i)));

    private static async Task<Outcome> AnalyzeAsync(string text, params string[] options)
    {
        using var work = new Workspace();
        return await Workspace.ToolAsync(["analyse", work.Write("capture.txt", text), "--json", .. options]);
    }

    private static string Rows(IEnumerable<(double, double)> rows) => string.Concat(rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{row.Item1},{row.Item2}\n")));

    [TestCase(0, 0L, 1)]
    [TestCase(-128, 0L, 1)]
    [TestCase(-128, 1L << 8, 1)]
    [TestCase(-128, 1L << 32, 1)]
    [TestCase(0, 0L, 256)]
    public async Task Codes_give_the_same_figures_however_they_are_printed(int offset, long wrap, int scale)
    {
        var printed = IdealEightBits.Select(code => scale * (code + offset + (code + offset < 0 ? wrap : 0)));
        var outcome = await AnalyzeAsync(Records.Lines(printed), "--rate", "100k", "--bits", "8");
        Assert.That((outcome.Metric("enob_full_scale"), outcome.Metric("frequency")), Is.EqualTo((8.0, 1731.17)).Within(0.03));
        Assert.That(outcome.WarningCodes, Is.Empty);
        Assert.That(outcome.Output.Contains("complement", StringComparison.Ordinal), Is.EqualTo(wrap > 0), "It says how it read them.");
    }

    [Test]
    public async Task Gain_and_offset_error_follow_from_what_was_applied()
    {
        var codes = Records.Of(8192, i => Math.Floor(2048 + 7 + 0.98 * 1024 * Records.Sine(0.0173117, i)));
        var outcome = await AnalyzeAsync(Records.Lines(codes), "--bits", "12", "--set", "full-scale=2Vpp", "--set", "applied=1Vpp");
        Assert.That(outcome.Metric("gain_error"), Is.EqualTo(-0.02).Within(1e-4));
        Assert.That(outcome.Metric("offset_error"), Is.EqualTo(7).Within(0.02));
    }

    [Test]
    public async Task Each_channel_is_analyzed_or_chosen_by_its_number()
    {
        var table = "time,CH2,CH4\n" + string.Concat(Enumerable.Range(0, 4096).Select(i => string.Create(CultureInfo.InvariantCulture, $"{i * 1e-3},0.5,{IdealEightBits[i]}\n")));
        Assert.That((await AnalyzeAsync(table, "--channel", "4")).Metric("frequency"), Is.EqualTo(17.3117).Within(1e-3));
        var all = (await AnalyzeAsync(table, "--channel", "all")).Json.GetProperty("channels");
        Assert.That((all[0].GetProperty("warnings")[0].GetProperty("code").GetString(), all[1].GetProperty("channel").GetString()), Is.EqualTo(("no-tone", "CH4")));
    }

    [Test]
    public async Task Uneven_time_steps_are_resampled_and_said_to_be()
    {
        var noise = new NoiseSource("steps");
        var times = Records.Of(8000, i => 1e-6 * (i + 300 * Math.Sin(i / 900.0) + noise.Within(0.2)));
        var outcome = await AnalyzeAsync("time,v\n" + Rows(times.Select(time => (time, Math.Sin(Math.Tau * 3e3 * time) + 1e-3 * Math.Sin(Math.Tau * 9e3 * time)))));
        Assert.That((outcome.Metric("frequency"), outcome.Metric("thd")), Is.EqualTo((3e3, -60.0)).Within(0.01));
        Assert.That(outcome.WarningCodes, Does.Contain("resampled"));
    }

    [Test]
    public async Task A_lost_row_is_reported_not_invented() => Assert.That(
        (await AnalyzeAsync("time,v\n" + Rows(IdealEightBits.Select((code, i) => (i * 1e-3, code)).Where((_, i) => i != 5000)))).Output, Does.Contain("jump before sample 5000"));

    [TestCase("ramp", 2.37)]
    [TestCase("sine-histogram", 41.37)]
    public async Task A_histogram_uses_only_whole_sweeps_even_of_volts(string kind, double cycles)
    {
        var levels = Records.Of(100_000, i => 0.013 * Math.Clamp(Math.Floor(32 + 34 * (kind == "ramp" ? 4 * Math.Abs((cycles * i / 1e5 + 0.2) % 1 - 0.5) - 1 : Records.Sine(cycles / 1e5, i))), 0, 63));
        var outcome = await AnalyzeAsync(Records.Lines(levels), "--as", kind);
        Assert.That(new[] { "dnl_min", "dnl_max", "inl_min", "inl_max" }.Select(outcome.Metric), Has.All.EqualTo(0).Within(0.03));
        Assert.That(outcome.WarningCodes, Is.Empty);
        Assert.That((await AnalyzeAsync(Records.Lines(levels), "--as", kind == "ramp" ? "sine-histogram" : "ramp")).WarningCodes, Does.Contain("wrong-stimulus"));
    }

    [Test]
    public async Task Noise_has_a_density_in_volts_per_root_hertz()
    {
        var noise = new NoiseSource("volts");
        var outcome = await AnalyzeAsync("Time (s),Out (mV)\n" + Rows(Enumerable.Range(0, 32768).Select(i => (i * 5e-5, noise.Normal(1)))), "--as", "noise", "--set", "gain=20dB");
        Assert.That(outcome.Metric("noise_rms"), Is.EqualTo(1e-4).Within(2).Percent);
        Assert.That(outcome.Metric("noise_density"), Is.EqualTo(1e-4 / Math.Sqrt(10e3)).Within(2).Percent);
    }

    [Test]
    public async Task A_logic_capture_is_decoded_analyzed_and_drawn()
    {
        // Each word is 8 clocks of two samples, between two samples of select high.
        using var work = new Workspace();
        var samples = IdealEightBits.SelectMany(code => Enumerable.Range(0, 8).SelectMany(bit => new[] { 0, 1 }.Select(clock => (byte)(clock | ((int)code >> (7 - bit) & 1) << 1))).Prepend((byte)4).Append((byte)0).Append((byte)4).Append((byte)4));
        string[] options = [work.Write("bus.sr", Samples.Sigrok([.. samples])), "--protocol", "spi", "--clock", "CLK", "--data", "data", "--select", "3", "--bits", "8"];
        Assert.That((await Workspace.ToolAsync(["decode", .. options])).Output, Is.EqualTo(Records.Lines(IdealEightBits)));
        var outcome = await Workspace.ToolAsync(["analyze", .. options, "--json", "--report", work["page.html"]]);
        Assert.That((outcome.Metric("enob_full_scale"), outcome.Metric("frequency")), Is.EqualTo((8.0, 0.0173117 * 1e6 / 20)).Within(0.03));
        Assert.That(File.ReadAllText(work["page.html"]), Does.Contain("<svg").And.Contain("Spectrum"));
    }

    [Test]
    public async Task A_simulated_bus_is_read_on_its_clock()
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("decode", work.Write("dump.vcd", Samples.Vcd), "--protocol", "parallel", "--clock", "clock", "--data", "code");
        Assert.That(outcome.Output, Is.EqualTo("5\n12\n"));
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
