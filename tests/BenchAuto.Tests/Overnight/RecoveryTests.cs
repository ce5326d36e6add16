using BenchAuto.Emulation.Faults;
using BenchAuto.Emulation.Servers;
using BenchAuto.Results.Records;

namespace BenchAuto.Tests.Overnight;

public class RecoveryTests
{
    private const string Steps = "- { name: t, measure: tone, samples: 1024, sweep: { vdd: [1.4 V, 1 V], gain: [1, 2, 4] } }\n- { name: p, measure: power, sweep: { vdd: [1 V, 1.2 V] } }";

    private static List<string> Events(Outcome run) => [.. run.Json.GetProperty("events").EnumerateArray().Select(each => each.ToString())];

    private static async Task AssertSameAsFaultFreeAsync(Workspace work, params string[] injection)
    {
        var (clean, faulty) = (await work.RunAsync("--set", "reference=off"), await work.RunAsync(["--set", "reference=off", .. injection]));
        Assert.That(faulty.Errors, Does.Contain("Injected into"));
        Assert.That(faulty.Exit, Is.EqualTo(clean.Exit), faulty.Errors);
        Assert.That(faulty.Results.Select(result => result.Value), Is.EqualTo(clean.Results.Select(result => result.Value)));
        Assert.That(faulty.Json.GetProperty("overstress").GetArrayLength(), Is.Zero);
        Assert.That(Events(faulty), Is.Not.Empty);
    }

    [Test]
    public async Task A_link_fault_changes_no_value([Values("drop", "stall", "late", "malformed", "short")] string kind)
    {
        using var work = new Workspace().WithSteps(Steps);
        await AssertSameAsFaultFreeAsync(work, "--inject", kind, "--inject-rate", "0.5", "--inject-seed", kind);
    }

    [Test]
    [Category("Full")]
    public async Task With_link_faults_in_one_point_of_five_the_example_plan_gives_its_own_values([Values("1", "2")] string seed)
    {
        using var work = new Workspace();
        work.Write("plan.yaml", File.ReadAllText(Path.Combine(Repository.Root, "testplans/pg-adc.yaml")).Replace("chips/pg-adc", "chip", StringComparison.Ordinal).Replace("benches/converter", "bench", StringComparison.Ordinal));
        await AssertSameAsFaultFreeAsync(work, "--inject", "link", "--inject-seed", seed);
    }

    [TestCase("awg")]
    [TestCase("clock")]
    [TestCase("pi")]
    public async Task A_restarted_instrument_is_noticed_and_its_point_repeated(string instrument)
    {
        using var work = new Workspace().WithSteps(Steps);
        var clean = await work.RunAsync("--set", "reference=off");
        await using var bench = await OpenBench.StartAsync(work);
        var end = await bench.RunAsync(point => (point.Number == 1 ? bench.Lab.RestartAsync(bench[instrument]) : Task.CompletedTask).Wait());
        var run = await bench.ShowAsync();
        Assert.That(end.Status, Is.EqualTo(RunStatus.Finished), end.Reason);
        Assert.That(run.Results.Select(result => result.Value), Is.EqualTo(clean.Results.Select(result => result.Value)));
        Assert.That(Events(run), Has.Some.Contain("fault"));
    }

    [TestCase("stop", "Aborted", 1)]
    [TestCase("skip", "Finished", 5)]
    public async Task A_dropped_supply_spoils_its_point_and_is_recorded(string onError, string status, int good)
    {
        using var work = new Workspace().WithSteps(Steps, $"on-error: {onError}");
        await using var bench = await OpenBench.StartAsync(work);
        var end = await bench.RunAsync(point => (point.Number == 1 ? bench.Lab.RestartAsync(bench["smu"]) : Task.CompletedTask).Wait());
        var run = await bench.ShowAsync();
        Assert.That(end.Status.ToString(), Is.EqualTo(status));
        Assert.That(run.Of("enob").Count(result => result.Verdict != "error"), Is.EqualTo(good));
        Assert.That(Events(run), Has.Some.Contain("dropped out"));
        Assert.That(bench.Lab.Bench.LiveOutputs, Is.Empty);
    }

    [TestCase("awg", "smu.a", "clock.1", "vin")]
    [TestCase("smu", "smu.a", "awg.1", "vdd")]
    public async Task A_hung_instrument_keeps_nothing_else_on_but_the_supply_under_a_live_signal(string hung, string staysOn, string goesOff, string named)
    {
        using var work = new Workspace().WithSteps(Steps, "retries: 0");
        await using var bench = await OpenBench.StartAsync(work);
        var (port, isHung) = (int.Parse(bench.Lab.AddressOf(bench[hung]).Split("::")[2], null), false);
        var relay = new FaultyRelay(() => port, () => isHung ? FaultKind.Stall : null, null, default);
        await using var listener = new LoopbackListener(0, relay.ServeAsync);
        bench.Detours[hung] = $"TCPIP::127.0.0.1::{listener.Port}::SOCKET";
        var end = await bench.RunAsync(_ => isHung = true);
        Assert.That(bench.Lab.Bench.LiveOutputs, Has.Member(staysOn).And.No.Member(goesOff));
        Assert.That(end.Unconfirmed, Has.Some.Contain($"({named}) could not be confirmed off"));
        Assert.That(bench.Lab.Overstress, Is.Empty);
    }

    [Test]
    public async Task A_folder_that_can_no_longer_be_written_stops_the_run_safely_and_it_can_be_resumed()
    {
        using var work = new Workspace().WithSteps("- { name: e, measure: echo }\n" + Steps);
        await using var bench = await OpenBench.StartAsync(work);
        var end = await bench.RunAsync(_ => File.WriteAllText(Path.Combine(bench.Folder, "captures"), "in the way"));
        Assert.That(end.Reason, Does.Contain("The results cannot be written"));
        Assert.That(bench.Lab.Bench.LiveOutputs, Is.Empty);
        File.Delete(Path.Combine(bench.Folder, "captures"));
        Assert.That((await Workspace.ToolAsync("resume", bench.Folder, "--json")).Of("enob"), Has.Count.EqualTo(6));
    }

    [Test]
    public async Task A_driver_that_blocks_its_thread_meets_the_deadline_and_can_send_nothing_when_it_wakes()
    {
        await using var unit = new EmulatedInstrument("keithley-2450");
        await using var link = await unit.LinkAsync(TimeSpan.FromSeconds(1));
        using var wake = new ManualResetEventSlim();
        var late = new TaskCompletionSource<Task>();
        await Assert.ThatAsync(
            () => link.UseAsync(
                (driver, _) =>
                {
                    wake.Wait(CancellationToken.None);
                    return Task.FromResult(late.TrySetResult(((BenchAuto.Sdk.Instruments.IOutput)driver.Role("1")).IsOnAsync(CancellationToken.None)));
                },
                TimeSpan.Zero,
                default),
            Throws.Exception.With.Message.Contains("did not return within 2.5 s"));
        wake.Set();
        await Assert.ThatAsync(late.Task.Unwrap, Throws.Exception.With.Message.Contains("the connection was closed"));
    }

    [Test]
    public async Task Resuming_measures_all_the_points_that_an_outage_spoiled()
    {
        using var work = new Workspace().WithSteps("- { name: p, measure: power, readings: 1, repeat: 14 }", "on-error: skip\nretries: 0");
        await using var bench = await OpenBench.StartAsync(work);
        await using var meter = new EmulatedInstrument("keithley-2602a");
        var isOut = false;
        meter.Tamper = (message, reply) => isOut && message.Contains("measure.iv", StringComparison.Ordinal) ? "nonsense" : reply?.Replace("-UNIT", "-SMU", StringComparison.Ordinal);
        bench.Detours["smu"] = await meter.ServeAsync();
        Assert.That((await bench.RunAsync(point => isOut = point.Number >= 2)).Reason, Does.StartWith("10 points in a row failed"));
        Assert.That((await Workspace.ToolAsync("resume", bench.Folder, "--json")).Of("power").Select(result => result.Verdict), Has.Exactly(14).EqualTo("pass"));
    }

    [TestCase("", 0)]
    [TestCase("retry-failed: 2", 2)]
    public async Task A_failed_limit_is_tried_again_only_on_request(string setting, int earlier)
    {
        using var work = new Workspace().WithSteps("- { name: e, measure: echo, x: 5, limits: { y: { max: 1 } } }", setting);
        var run = await work.RunAsync();
        using var database = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={Directory.GetFiles(run.Folder, "*.db").Single()};Pooling=false");
        await database.OpenAsync();
        using var count = new Microsoft.Data.Sqlite.SqliteCommand("SELECT count(*) FROM attempts", database);
        Assert.That((run.Exit, await count.ExecuteScalarAsync()), Is.EqualTo((1, (object)(long)earlier)));
    }

    [Test]
    public async Task The_emulated_supply_current_follows_a_register_write_that_nothing_else_follows()
    {
        using var work = new Workspace().WithSteps("- { name: p, measure: power, sweep: { rate: [27 kS/s, 90 kS/s] } }", "reference: off");
        Assert.That((await work.RunAsync()).Of("power").Select(result => result.Value), Is.EqualTo(new[] { 515e-9, 1.52e-6 }).Within(5).Percent);
    }

    [Test]
    public async Task A_control_point_comes_round_again()
    {
        using var work = new Workspace().WithSteps("- { name: control, measure: echo, every: 2 points }\n- { name: e, measure: echo, sweep: { x: 1..5 } }");
        Assert.That(string.Concat((await work.RunAsync()).Results.Select(result => result.Step[0])), Does.StartWith("ceeceece"));
    }

    [Test]
    public async Task A_prompt_is_flagged_by_the_check_and_answered_in_a_dry_run()
    {
        using var work = new Workspace().WithSteps("- { name: p, measure: power, prompt: Close the lid. }");
        var check = await Workspace.ToolAsync("check", work.Plan);
        Assert.That(check.Output + check.Errors, Does.Contain("Close the lid"));
        Assert.That(Events(await work.RunAsync()), Has.Some.Contain("Close the lid"));
    }

    [Test]
    public async Task The_webhook_hears_of_a_failure_even_if_it_is_busy_at_first()
    {
        using var work = new Workspace().WithSteps("- { name: e, measure: echo, x: 5, limits: { y: { max: 1 } } }");
        var bodies = new List<string>();
        await using var server = new LoopbackListener(0, async (client, stop) =>
        {
            var (request, buffer) = ("", new byte[4096]);
            while (!request.EndsWith('}'))
            {
                request += System.Text.Encoding.UTF8.GetString(buffer, 0, await client.ReadAtLeastAsync(buffer, 1, cancellationToken: stop));
            }

            bodies.Add(request.Split("\r\n\r\n")[1]);
            await client.WriteAsync(System.Text.Encoding.ASCII.GetBytes($"HTTP/1.1 {(bodies.Count == 1 ? 503 : 200)} X\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"), stop);
        });
        await work.RunAsync("--webhook", $"http://127.0.0.1:{server.Port}/hook");
        Assert.That(bodies, Has.Count.EqualTo(2));
        Assert.That(new Outcome(0, bodies[1], "").Json.GetProperty("verdict").GetString(), Is.EqualTo("fail"));
    }
}
