namespace BenchAuto.Benchmarks;

/// <summary>Whole processes of the installed tool on plans whose measurement does nothing.</summary>
internal static class EngineBenchmarks
{
    public static void Run(string tool, string plugins, Scratch scratch)
    {
        File.WriteAllText(scratch["chip.yaml"], "chip: None\npins: {}\n");
        string[] Plan(int points)
        {
            File.WriteAllText(scratch["plan.yaml"], $"plan: Trivial\nchip: chip.yaml\nsteps:\n- {{ name: e, measure: echo, sweep: {{ x: {{ from: 1, to: {points}, step: 1 }} }}, limits: {{ y: {{ min: 0 }} }} }}\n");
            return ["run", scratch["plan.yaml"], "--out", scratch["results"], "--plugins", plugins];
        }

        var times = Timing.Best(9, () => Timing.Run(tool, Plan(1)), () => Timing.Run(tool, Plan(10_000)));
        Console.WriteLine($"One point: {times[0]:F0} ms as a whole process, goal 500 ms");
        Console.WriteLine($"10,000 points: {times[1]:F0} ms, or {(times[1] - times[0]) / 10:F1} µs for each further point, checked, stored and exported; goal 40 µs");
        foreach (var points in new[] { 10_000, 100_000, 1_000_000 })
        {
            var (seconds, megabytes) = Timing.Measure(tool, Plan(points));
            Console.WriteLine($"{points,9:N0} points: {seconds,6:F2} s, {megabytes:F0} MB");
        }
    }
}
