using BenchAuto.Emulation.Servers;

namespace BenchAuto.Tests.Cli;

/// <summary>Instrument files, temperature, probing and replay, on a chip that puts out 2 mV for each kelvin.</summary>
public class BenchTests
{
    private const string Sweep = "- { name: v, measure: voltage, sweep: { temperature: [0 °C, 85 degC], vdd: [1.2 V, 1.1 V] } }\n- { name: p, measure: power }";

    private static Workspace Sensor(string steps = Sweep, string reader = "keysight-34465a")
    {
        var work = new Workspace().WithSteps(steps);
        Array.ForEach(["supply.yaml", "chamber.yaml"], name => File.Copy(Path.Combine(Repository.Root, "testplans/instruments", name), work[name]));
        work.Write("chip.yaml", """
            chip: Sensor
            pins:
              vdd: { kind: supply, nominal: 1.2 V, max: 1.5 V, current-limit: 5 mA }
              out: { kind: analog-output, impedance: 100 kOhm }
            temperature: { nominal: 25 °C, min: -55 °C, max: 85 °C }
            model: { plugin: sensor }
            """);
        work.Write("bench.yaml", $$"""
            bench: Oven
            instruments:
              psu: { driver: supply.yaml, address: "GPIB::5::INSTR" }
              oven: { driver: chamber.yaml, address: "ASRL1::INSTR", serial: { baud: 19200, terminator: crlf } }
              dmm: { driver: {{reader}}, address: "TCPIP::dmm.lab.example::hislip0::INSTR" }
            wiring: { vdd: psu.2, out: dmm.1 }
            chamber: { to: oven.1, within: 0.5 °C }
            """);
        return work;
    }

    [TestCase("keysight-34465a", 1e-4)]
    [TestCase("rigol-ds1000z", 2e-3)]
    public async Task Temperature_is_swept_and_the_instruments_load_is_corrected_for(string reader, double within)
    {
        using var work = Sensor(reader: reader);
        var run = await work.RunAsync();
        Assert.That(run.Exit, Is.Zero, run.Errors + run.Output);
        Assert.That(run.Of("voltage").Select(result => result.Value), Is.EqualTo(new[] { 0.5463, 0.5463, 0.7163, 0.7163 }).Within(within));
        Assert.That(run.Of("power").Single().Value, Is.EqualTo(1.44e-3).Within(run.Of("power").Single().Number("uncertainty")));
        Assert.That(File.ReadLines(Path.Combine(run.Folder, "transcript.log")).Where(line => line.Contains(" oven ", StringComparison.Ordinal)).TakeLast(3), Has.Some.Contain("OUTP OFF"));

        // The run has its own copies.
        Array.ForEach(["supply.yaml", "chamber.yaml"], name => File.Delete(work[name]));
        using var stored = BenchAuto.Results.Store.StoredRun.Open(run.Folder);
        Assert.That(BenchAuto.Engine.Running.RunRequest.Reload(run.Folder, stored.Info, Repository.Catalog).Points, Is.EqualTo(5));
    }

    [Test]
    public async Task The_soak_follows_the_ramp()
    {
        using var work = Sensor().WithSteps("- { name: v, measure: voltage, temperature: 53 °C }", "soak: 7 min");
        await using var bench = await OpenBench.StartAsync(work);
        await bench.RunAsync(_ => { });
        Assert.That(bench.Lab.Bench.Elapsed.TotalMinutes, Is.EqualTo((53 - 0.5 - 23) / 3 + 7).Within(0.1));
    }

    [Test]
    public async Task The_model_is_judged_at_the_temperature_that_the_chamber_reads()
    {
        using var work = Sensor().WithSteps("- { name: v, measure: voltage, temperature: 23.4 °C }", "soak: 0 s");
        var result = (await work.RunAsync()).Of("voltage").Single();
        Assert.That((result.Value, result.Number("reference")), Is.EqualTo((0.5923, 0.5923)).Within(1e-4));
    }

    [Test]
    public async Task A_supply_that_reads_as_on_and_gives_nothing_stops_the_run()
    {
        using var work = Sensor("- { name: p, measure: power }");
        await using var bench = await OpenBench.StartAsync(work);
        await using var tripped = new EmulatedInstrument("testplans/instruments/supply.yaml") { Tamper = (message, reply) => message.StartsWith("MEAS", StringComparison.Ordinal) ? "0" : reply };
        bench.Detours["psu"] = await tripped.ServeAsync();
        Assert.That((await bench.RunAsync(_ => { })).Reason, Does.Contain("or has tripped"));
    }

    [Test]
    public async Task A_meter_that_restarts_within_a_point_has_it_repeated()
    {
        using var work = Sensor("- { name: v, measure: voltage }");
        await using var bench = await OpenBench.StartAsync(work);
        await using var meter = new EmulatedInstrument("keysight-34465a");
        var reads = 0;
        meter.Tamper = (message, reply) => message == "READ?" && ++reads == 1 ? meter.Say("*RST;*ESE 0") ?? reply : reply;
        bench.Detours["dmm"] = await meter.ServeAsync();
        await bench.RunAsync(_ => { });
        Assert.That(reads, Is.EqualTo(2));
    }

    [Test]
    public async Task A_hung_supply_does_not_keep_the_next_one_on()
    {
        using var work = Sensor("- { name: p, measure: power }")
            .Edit("chip.yaml", "  out:", "  vio: { kind: supply, nominal: 1 V, max: 1.5 V, current-limit: 5 mA }\n  out:").Edit("chip.yaml", "model:", "power-up: [vdd, vio]\nmodel:")
            .Edit("bench.yaml", "  oven:", "  io: { driver: supply.yaml, address: GPIB::6 }\n  oven:").Edit("bench.yaml", "vdd: psu.2", "vdd: psu.2, vio: io.1");
        await using var bench = await OpenBench.StartAsync(work);
        await using var hung = new EmulatedInstrument("testplans/instruments/supply.yaml");
        var (isHung, wasOffMeanwhile) = (false, false);
        hung.Tamper = (_, reply) => (wasOffMeanwhile |= isHung && bench.Lab.Bench.LiveOutputs.Count == 0) || !isHung ? reply : null;
        bench.Detours["io"] = await hung.ServeAsync();
        await bench.RunAsync(_ => isHung = true);
        Assert.That(wasOffMeanwhile, Is.True);
    }

    [TestCase("plan.yaml", "85 degC", "90 degC", "at most 85")]
    [TestCase("plan.yaml", "[0 °C", "[-50 °C", "oven.1 cannot reach")]
    [TestCase("bench.yaml", "chamber: {", "# {", "needs a chamber")]
    [TestCase("chip.yaml", "temperature:", "#", "no rating for temperature")]
    [TestCase("bench.yaml", "dmm.1", "open", "out is not wired to a voltmeter")]
    [TestCase("bench.yaml", "GPIB::5::INSTR", "192.0.2.1", "not a VISA address")]
    [TestCase("supply.yaml", "is-on:", "is-onn:", "Did you mean 'is-on'")]
    [TestCase("supply.yaml", "VOLT {value},", "VOLT 1,", "must take a value")]
    [TestCase("supply.yaml", "OUTP OFF,(@{port})", "OUTP OFF", "does not say which port")]
    public async Task A_mistake_is_named_with_its_place(string file, string old, string replacement, string message)
    {
        using var work = Sensor().Edit(file, old, replacement);
        var check = await Workspace.ToolAsync("check", work.Plan);
        Assert.That((check.Exit, check.Errors), Is.EqualTo((2, check.Errors)));
        Assert.That(check.Errors, Does.Contain(message).And.Match(@"\.yaml:\d+:\d+"));
    }

    [Test]
    public async Task A_transcript_stands_in_for_its_instruments_and_objects_to_another_plan()
    {
        using var work = new Workspace().WithSteps("- { name: t, measure: tone, samples: 1024, sweep: { gain: [1, 4] } }\n- { name: p, measure: power }", "reference: off");
        var recorded = await work.RunAsync();
        File.Copy(Path.Combine(recorded.Folder, "transcript.log"), work["report.log"]);
        work.Write("bench.yaml", System.Text.RegularExpressions.Regex.Replace(File.ReadAllText(work["bench.yaml"]), "address: \"[^\"]*\"", "address: \"replay:report.log\""));
        var replayed = await work.RunAsync("--bench", work["bench.yaml"]);
        Assert.That(replayed.Results.Select(result => result.Value), Is.EqualTo(recorded.Results.Select(result => result.Value)), replayed.Errors);
        Assert.That(replayed.Json.GetProperty("emulated").GetBoolean(), Is.True);
        Assert.That((await work.RunAsync("--bench", work["bench.yaml"], "--set", "vdd=1.1V", "--set", "retries=0")).Errors, Does.Match(@"report\.log:\d+ has 'smua.source.levelv = .*but the driver sent"));
    }

    [Test]
    public async Task Probing_names_each_instrument_or_its_trouble_and_only_asks()
    {
        using var work = new Workspace();
        var heard = new List<string>();
        await using var good = new EmulatedInstrument("keysight-33500b") { Service = Service.HiSlip, Tamper = (message, reply) => (heard = [.. heard, message]) is [] ? null : reply };
        await using var other = new EmulatedInstrument("keysight-34461a");
        await using var tsp = new EmulatedInstrument("keithley-2450") { Tamper = (message, reply) => message == "*LANG?" ? "TSP" : reply };
        await using var mute = new EmulatedInstrument("keithley-2400") { Tamper = (_, _) => null };
        using var closed = new System.Net.Sockets.Socket(System.Net.Sockets.SocketType.Stream, System.Net.Sockets.ProtocolType.Tcp);
        closed.Bind(new System.Net.IPEndPoint(System.Net.IPAddress.Loopback, 0));
        var probe = await Workspace.ToolAsync("probe", work.Write("bench.yaml", $$"""
            bench: Mixed
            instruments:
              awg: { driver: keysight-33500b, address: "{{await good.ServeAsync()}}" }
              dmm: { driver: keysight-34465a, address: "{{await other.ServeAsync()}}" }
              smu: { driver: keithley-2450, address: "{{await tsp.ServeAsync()}}" }
              old: { driver: keithley-2400, address: "{{await mute.ServeAsync()}}", timeout: 0.5 s }
              off: { driver: keithley-2400, address: "127.0.0.1:{{((System.Net.IPEndPoint)closed.LocalEndPoint).Port}}" }
            wiring: {}
            """));
        Assert.That(probe.Exit, Is.EqualTo(3));
        Assert.That(probe.Output, Does.Match("awg .* ok +Agilent Technologies,33522B.*\ndmm .*34461A.*not a 34465A.*\nsmu .*wrong language mode, TSP.*\nold .*Timeout.*\noff .*refused"));
        Assert.That(heard, Is.EqualTo(new[] { "*IDN?" }));
    }

    /// <summary>
    /// Two results agree if they differ by less than their 95% intervals combined, widened by Bonferroni's rule
    /// so that the whole family of comparisons fails by chance once in a hundred times.
    /// </summary>
    [Test]
    [Category("Full")]
    public async Task The_example_plan_agrees_on_three_benches()
    {
        using var work = new Workspace();
        var runs = new List<List<Result>>();
        foreach (var bench in new[] { "converter", "keysight", "raspberry-pi" })
        {
            var plans = Path.Combine(Repository.Root, "testplans");
            var run = await Workspace.ToolAsync("run", $"{plans}/pg-adc.yaml", "--bench", $"{plans}/benches/{bench}.yaml", "--emulate", "--json", "--out", work["results"]);
            Assert.That(run.Exit, Is.Zero, run.Errors);
            runs.Add(run.Results);
        }

        var pairs = new[] { (0, 1), (0, 2), (1, 2) }.SelectMany(pair => runs[pair.Item1].Zip(runs[pair.Item2])).Where(pair => !double.IsNaN(pair.First.Value + pair.Second.Value)).ToList();
        var allowed = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - 0.005 / pairs.Count) / 1.96;

        // The level is the stimulus that each bench was trimmed to, not a figure of the die, and the trim is stated to 0.01 dB.
        static double Stated(Result result) => result.Metric == "level" ? 0.01 : result.Number("uncertainty");
        var ratios = pairs.ConvertAll(pair => (
            Ratio: pair.First.Value == pair.Second.Value ? 0 : Math.Abs(pair.First.Value - pair.Second.Value) / double.Hypot(Stated(pair.First), Stated(pair.Second)),
            Text: $"{pair.First.Step} {pair.First.Metric} {string.Join(' ', pair.First.Json.GetProperty("conditions").EnumerateObject().Select(each => each.Value))}: {pair.First.Value:G6} ± {pair.First.Number("uncertainty"):G2}, {pair.Second.Value:G6} ± {pair.Second.Number("uncertainty"):G2}"));
        await TestContext.Out.WriteLineAsync($"{pairs.Count} comparisons; {ratios.Count(each => each.Ratio <= 1)} within the combined intervals; the worst is {ratios.Max(each => each.Ratio):F2} of them, and {allowed:F2} is allowed.");
        Assert.That(string.Join('\n', ratios.Where(each => !(each.Ratio <= allowed)).Select(each => each.Text)), Is.Empty);
    }
}
