using System.Diagnostics;
using BenchAuto.Engine.Checking;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Plans;

namespace BenchAuto.Tests.Overnight;

/// <summary>Real processes: <c>emulate</c> in one, and <c>run --bench</c> with its guard in others.</summary>
[Category("Full")]
public class ProcessTests
{
    private const string Steps = """
        - { name: t, measure: tone, samples: 1024, settle: 0.1 s, sweep: { vdd: [1.4 V, 1 V], gain: [1, 2, 4] } }
        - { name: p, measure: power, readings: 3, sweep: { vdd: [1.4 V, 1 V] } }
        - { name: d, derive: { fom: 'walden(p.power, t.enob, 90 kS/s)' } }
        """;

    private const string Waiting = "- { name: first, measure: tone, samples: 1024 }\n- { name: t, measure: tone, samples: 1024, settle: 1 s, sweep: { gain: 1..6 } }";

    private static ToolProcess Run(Workspace work) => new(work, "run", "plan.yaml", "--bench", "live.yaml", "--json");

    private static string FolderOf(Workspace work) => Directory.GetDirectories(work["results"]).Single();

    /// <summary>Asks the emulated instruments themselves.</summary>
    private static async Task<List<string>> LiveOutputsAsync(Workspace work)
    {
        var plan = CheckedPlan.Load(new PlanSource(work.Plan) { Bench = work["live.yaml"] }, Repository.Catalog);
        var terminals = plan.Plan.Bench.Terminals.Where(terminal => terminal.Port.IsOutput).ToList();
        await using var rack = new Rack(terminals.Select(terminal => terminal.Instrument).Distinct(), new BenchAuto.Cli.RealLab(null), new Transcript(TextWriter.Null));
        await rack.ConnectAsync(default);
        var live = new List<string>();
        foreach (var terminal in terminals)
        {
            live.AddRange(await rack.IsOnAsync(terminal, default) ? [terminal.ToString()] : []);
        }

        return live;
    }

    private static async Task UntilPoweredAsync(Workspace work)
    {
        for (var waited = Stopwatch.StartNew(); !(await LiveOutputsAsync(work)).Contains("awg.1"); await Task.Delay(50))
        {
            Assert.That(waited.Elapsed, Is.LessThan(TimeSpan.FromMinutes(1)));
        }
    }

    private static async Task AssertUnharmedAsync(ToolProcess emulation)
    {
        emulation.Signal("TERM");
        Assert.That((await emulation.EndAsync()).Output, Does.Contain("Outputs on: none").And.Contain("Overstress: none"));
    }

    /// <summary>BENCHAUTO_KILLS sets how many.</summary>
    [Test]
    public async Task Killed_at_random_moments_the_host_leaves_nothing_on_and_loses_no_point()
    {
        using var work = new Workspace().WithSteps(Steps, "reference: off");
        var expected = (await work.RunAsync()).Results.Select(result => $"{result.Step} {result.Json.GetProperty("conditions")} {result.Metric}").ToList();
        using var emulation = await ToolProcess.EmulateAsync(work);
        var (wanted, kills, live, slowest) = (int.Parse(Environment.GetEnvironmentVariable("BENCHAUTO_KILLS") ?? "4", null), 0, 0, TimeSpan.Zero);
        while (kills < wanted)
        {
            Directory.Delete(work["results"], recursive: true);
            var kept = new List<double>();
            for (var isNew = true; ; isNew = false)
            {
                using var host = isNew ? Run(work) : new ToolProcess(work, "resume", FolderOf(work), "--json");
                await host.UntilAsync("Run: ");
                await Task.Delay(TestContext.CurrentContext.Random.Next(4000));
                var (isKilled, since) = (!host.HasExited && kills < wanted, Stopwatch.StartNew());
                if (isKilled)
                {
                    host.Kill();
                    (kills, live) = (kills + 1, live + Math.Sign((await LiveOutputsAsync(work)).Count));
                }

                await host.EndAsync();
                slowest = isKilled && since.Elapsed > slowest ? since.Elapsed : slowest;
                Assert.That(await LiveOutputsAsync(work), Is.Empty, host.Errors);

                var run = await Workspace.ToolAsync("show", FolderOf(work), "--json");
                Assert.That(run.Results.Select(result => result.Value).Take(kept.Count), Is.EqualTo(kept));
                kept = [.. run.Results.Select(result => result.Value)];
                if (run.Json.GetProperty("status").GetString() == "finished")
                {
                    Assert.That(run.Results.Select(result => $"{result.Step} {result.Json.GetProperty("conditions")} {result.Metric}"), Is.EqualTo(expected));
                    Assert.That(run.Results.Select(result => result.Verdict), Has.None.EqualTo("error"));
                    break;
                }

                Assert.That(isKilled, host.Errors);
            }
        }

        await AssertUnharmedAsync(emulation);
        await TestContext.Out.WriteLineAsync($"{kills} kills, {live} with outputs on; the slowest guard was done after {slowest.TotalSeconds:0.00} s.");
    }

    [TestCase("INT", 130)]
    [TestCase("TERM", 143)]
    [TestCase("HUP", 129)]
    public async Task A_signal_ends_the_run_safely(string signal, int exit)
    {
        using var work = new Workspace().WithSteps(Waiting, "reference: off");
        using var emulation = await ToolProcess.EmulateAsync(work);
        using var host = Run(work);
        await UntilPoweredAsync(work);
        host.Signal(signal);
        var run = await host.EndAsync();
        Assert.That((run.Exit, run.Json.GetProperty("status").GetString()), Is.EqualTo((exit, "interrupted")));
        await AssertUnharmedAsync(emulation);
    }

    [Test]
    public async Task A_run_holds_its_bench_and_obeys_another_terminal()
    {
        using var work = new Workspace().WithSteps(Waiting, "reference: off");
        using var emulation = await ToolProcess.EmulateAsync(work);
        using var host = Run(work);
        await UntilPoweredAsync(work);
        await Workspace.ToolAsync("pause", work["results"]);
        await host.UntilAsync("Paused");
        Assert.That(await LiveOutputsAsync(work), Is.Empty);
        Assert.That((await Workspace.ToolAsync("report", FolderOf(work))).Errors, Does.Not.Contain("error"));

        using var second = Run(work);
        var refused = await second.EndAsync();
        Assert.That(refused.Exit, Is.EqualTo(3));
        Assert.That(refused.Errors, Does.Contain($"in use by {Environment.UserName}'s run of 'Test' (process {host.Id}"));

        await Workspace.ToolAsync("continue", work["results"]);
        await UntilPoweredAsync(work);
        await Workspace.ToolAsync("stop", work["results"]);
        Assert.That((await host.EndAsync()).Json.GetProperty("status").GetString(), Is.EqualTo("stopped"));

        // The run has its own copies.
        Array.ForEach(["plan.yaml", "chip.yaml", "live.yaml"], name => File.Delete(work[name]));
        Assert.That((await Workspace.ToolAsync("resume", FolderOf(work), "--die", "other")).Exit, Is.EqualTo(2));
        using var resumed = new ToolProcess(work, "resume", FolderOf(work), "--json");
        Assert.That((await resumed.EndAsync()).Of("enob", "t").Select(result => result.At("gain")), Is.EqualTo(Enumerable.Range(1, 6)));
        await AssertUnharmedAsync(emulation);
    }

    [Test]
    public async Task A_prompt_waits_for_its_word_with_everything_off()
    {
        using var work = new Workspace().WithSteps("- { name: t, measure: tone, samples: 1024 }\n- { name: p, measure: power, prompt: Close the lid. }", "reference: off");
        using var emulation = await ToolProcess.EmulateAsync(work);
        using var host = Run(work);
        host.Type("");
        await host.UntilAsync("Then type 'done'", times: 2);
        Assert.That(await LiveOutputsAsync(work), Is.Empty);
        host.Type("done");
        Assert.That((await host.EndAsync()).Of("power"), Has.Count.EqualTo(1));
    }
}
