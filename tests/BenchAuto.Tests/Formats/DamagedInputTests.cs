using System.Text;
using CsCheck;

namespace BenchAuto.Tests.Formats;

/// <summary>Whatever is done to a file, the tool reads it or refuses it as bad input. It never fails in another way.</summary>
public class DamagedInputTests
{
    private static readonly Dictionary<string, byte[]> Sound = new()
    {
        ["table"] = Encoding.UTF8.GetBytes(Samples.Table),
        ["side settings"] = "Record Length,4,,0,1.5,\nSample Interval,1e-3,,0.001,-2,\nSource,CH2,,0.002,3,\n,,,0.003,0.5,\n"u8.ToArray(),
        ["changes"] = "Time [s],A,B\n0,1,0\n0.5,0,0\n0.75,0,1\n1,1,1\n"u8.ToArray(),
        ["vcsv"] = ";Version, 1, 0\n;v\n;X, Y\n;Re, Re\n;time, V\n;s, V\n0,1.5\n0.001,-2\n0.003,3\n"u8.ToArray(),
        ["vcd"] = Encoding.UTF8.GetBytes(Samples.Vcd),
        ["npy"] = Samples.Npy("{'descr': '<i2', 'fortran_order': False, 'shape': (3, 2), }", 1, 0, 2, 0, 9, 0, 4, 0, 5, 0, 6, 0),
        ["wav"] = Samples.Wav(1, 2, 16, [1, 2, 3, 4, 5, 6, 7, 8]),
        ["sigrok"] = Samples.Zip(("metadata", "samplerate=1 kHz\nunitsize=1\nprobe1=A\nanalog2=B\n"u8.ToArray()), ("logic-1-1", [0, 1, 0, 1]), ("analog-1-2-1", [0, 0, 128, 63])),
        ["saleae"] = Samples.Saleae(1, 2, 3),
        ["ngspice"] = Samples.Ngspice("real", 3, 0, 7, 1, 8, 3, 9),
        ["ngspice ascii"] = Encoding.ASCII.GetBytes(Samples.SpiceHeader("real", 2) + "Values:\n0\t0.0\n\t7.0\n1\t1.0\n\t8.0\n"),
        ["ltspice"] = Samples.Ltspice((0, 1), (1, 2), (2, 3)),
    };

    private static IEnumerable<string> Kinds => Sound.Keys;

    private static int Rounds => TestContext.CurrentContext.Test.Properties["Category"].Contains("Full") ? 3000 : 150;

    /// <summary>Up to four edits: a byte changed to any other or to one that matters in text, removed, or the rest cut off.</summary>
    private static Gen<byte[]> Damaged(byte[] sound) => Gen.Select(Gen.Int[0, sound.Length - 1], Gen.Int[0, 9], Gen.Byte, Gen.Char["0129,.;:-e\n\t \"#$[]{}&*"]).Array[1, 4].Select(edits => edits.Aggregate(sound, (bytes, edit) =>
    {
        var (at, how, any, telling) = (Math.Min(edit.Item1, bytes.Length), edit.Item2, edit.Item3, (byte)edit.Item4);
        var rest = bytes[Math.Min(at + 1, bytes.Length)..];
        return how switch { < 2 => [.. bytes[..at], any, .. rest], < 5 => [.. bytes[..at], telling, .. rest], < 7 => [.. bytes[..at], telling, .. bytes[at..]], < 9 => [.. bytes[..at], .. rest], _ => bytes[..at] };
    }));

    private static void Check(byte[] sound, Func<byte[], Outcome> run)
    {
        Assert.That(run(sound).Exit, Is.Zero);
        var (random, generator) = (new PCG(1, 42), Damaged(sound));
        for (var round = 0; round < Rounds; round++)
        {
            var bytes = generator.Generate(random, null, out _);
            var outcome = run(bytes);
            Assert.That(outcome.Exit, Is.AnyOf(0, 2), () => $"{outcome.Errors}\n{Encoding.Latin1.GetString(bytes)}");
        }
    }

    [TestCaseSource(nameof(Kinds))]
    public void A_damaged_capture_is_read_or_refused(string kind)
    {
        using var work = new Workspace();
        Check(Sound[kind], bytes => Workspace.ToolAsync("inspect", work.Write("capture", bytes), "--json").Result);
    }

    [Test]
    public void A_damaged_plan_chip_or_bench_file_is_read_or_refused([Values("plan.yaml", "chip.yaml", "bench.yaml")] string name)
    {
        using var work = new Workspace().WithSteps("""
            - { name: t, measure: tone, level: -1 dBFS, sweep: { gain: 1..2, vdd: { from: 1 V, to: 1.2 V, step: 0.1 V } }, limits: { enob: { min: 7 } } }
            - { name: d, derive: { f: 2^t.enob * rate } }
            """);
        Check(File.ReadAllBytes(work[name]), bytes => work.Write(name, bytes) is not null ? Workspace.ToolAsync("check", work.Plan).Result : null);
    }

    [Test]
    [Category("Full")]
    public void So_are_many_more()
    {
        Kinds.ToList().ForEach(A_damaged_capture_is_read_or_refused);
        Array.ForEach(["plan.yaml", "chip.yaml", "bench.yaml"], A_damaged_plan_chip_or_bench_file_is_read_or_refused);
    }

    [Test]
    public async Task A_binary_file_that_is_cut_short_is_refused([Values("npy", "wav", "sigrok", "saleae", "ngspice", "ltspice")] string kind)
    {
        using var work = new Workspace();
        Assert.That((await Workspace.ToolAsync("inspect", work.Write("capture", Sound[kind][..^3]))).Exit, Is.EqualTo(2));
    }

    [Test]
    public async Task Lying_lengths_are_refused_before_anything_is_allocated()
    {
        using var work = new Workspace();
        var saleae = Samples.Saleae(1);
        saleae[42] = 0x7F;
        foreach (var bytes in new[] { Samples.Npy("{'descr': '<f8', 'fortran_order': False, 'shape': (99999999999999,), }", 1), Samples.Wav(1, 1, 16, [1, 2], stated: -2), Samples.Ngspice("real", int.MaxValue, 0, 1), saleae })
        {
            var outcome = await Workspace.ToolAsync("inspect", work.Write("liar", bytes));
            Assert.That((outcome.Exit, outcome.Errors.Contains("promises", StringComparison.Ordinal)), Is.EqualTo((2, true)), outcome.Errors);
        }
    }

    [Test]
    public async Task An_archive_that_expands_past_the_limit_is_refused_unread()
    {
        using var work = new Workspace();
        var outcome = await Workspace.ToolAsync("inspect", work.Write("big.sr", Samples.Sigrok(new byte[1 << 20])), "--max-samples", "1000000");
        Assert.That((outcome.Exit, outcome.Errors.Contains("--max-samples", StringComparison.Ordinal)), Is.EqualTo((2, true)));
    }

    [Test]
    public async Task Aliases_that_multiply_and_brackets_that_never_end_are_refused()
    {
        using var work = new Workspace();
        var aliases = "a0: &a0 [x, x]\n" + string.Concat(Enumerable.Range(1, 40).Select(i => $"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));
        Assert.That((await Workspace.ToolAsync("check", work.Write("plan.yaml", aliases))).Errors, Does.Contain("limit of 200000 values"));
        Assert.That((await Workspace.ToolAsync("check", work.Write("plan.yaml", new string('[', 500_000)))).Errors, Does.Contain("limit of 32 levels"));
    }
}
