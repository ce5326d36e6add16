using System.Globalization;
using System.Text.RegularExpressions;
using BenchAuto.Analysis;
using BenchAuto.Analysis.Diagnostics;
using BenchAuto.Analysis.Tones;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Analysis;

public class BadRecordTests
{
    private const int Length = 16384;

    private static readonly double[] Frequencies = [0.00213, 0.0317, 0.3713];

    /// <summary>Twelve-bit codes of whatever is given, about mid-scale, with half a code of noise.</summary>
    private static double[] Codes(Func<int, NoiseSource, double> signal, double sigma = 0.5)
    {
        var noise = new NoiseSource("bad");
        return Records.Of(Length, i => Math.Clamp(Math.Round(2048 + signal(i, noise) + noise.Normal(sigma)), 0, 4095));
    }

    private static IReadOnlyList<Diagnosis> Check(double[] codes) => ToneChecks.Of(codes, ToneAnalysis.Of(codes), new RecordFacts { Rate = 20e3 });

    private static void AssertOnly(double[] codes, string code, int place = -1, int within = 0)
    {
        var found = Check(codes);
        Assert.That(found.Select(warning => warning.Code), Is.EqualTo(new[] { code }), string.Join('\n', found));
        if (place >= 0)
        {
            Assert.That(int.Parse(Regex.Match(found[0].Message, @"sample (\d+)").Groups[1].Value, CultureInfo.InvariantCulture), Is.EqualTo(place).Within(within), found[0].Message);
        }
    }

    [TestCaseSource(nameof(Frequencies))]
    public void A_noise_burst(double f) => AssertOnly(Codes((i, noise) => 1900 * Records.Sine(f, i) + noise.Normal(i is >= 9000 and < 9600 ? 1.5 : 0)), "nonstationary", 9000, 40);

    [TestCaseSource(nameof(Frequencies))]
    public void A_noisier_second_half(double f) => AssertOnly(Codes((i, noise) => 1900 * Records.Sine(f, i) + noise.Normal(i >= 8000 ? 1 : 0)), "nonstationary", 8000, 100);

    [TestCaseSource(nameof(Frequencies))]
    public void A_glitch(double f) => AssertOnly(Codes((i, _) => 1900 * Records.Sine(f, i) + (i == 5123 ? 40 : 0)), "nonstationary", 5123);

    [TestCaseSource(nameof(Frequencies))]
    public void A_gain_step(double f) => AssertOnly(Codes((i, _) => (i < 11000 ? 1900 : 1890) * Records.Sine(f, i)), "nonstationary", 11000, 500);

    [TestCaseSource(nameof(Frequencies))]
    public void A_drifting_offset(double f) => AssertOnly(Codes((i, _) => 1900 * Records.Sine(f, i) + 2.0 * i / Length), "nonstationary");

    [Test]
    public void Dropped_samples([ValueSource(nameof(Frequencies))] double f, [Values(1, 3)] int lost) =>
        AssertOnly(Codes((i, _) => 1900 * Records.Sine(f, i < 7001 ? i : i + lost)), "dropped-samples", 7001, 2);

    [Test]
    public void Clipping([ValueSource(nameof(Frequencies))] double f, [Values(2060, 2500)] int peak) => AssertOnly(Codes((i, _) => peak * Records.Sine(f, i)), "clipping");

    [Test]
    public void A_stuck_bit([ValueSource(nameof(Frequencies))] double f, [Values(0, 5)] int bit)
    {
        var codes = Array.ConvertAll(Codes((i, _) => 1900 * Records.Sine(f, i)), code => (double)((int)code | (1 << bit)));
        AssertOnly(codes, "stuck-bits");
        Assert.That(Check(codes)[0].Message, Does.StartWith($"Bit {bit} is always 1"));
    }

    [Test]
    public void A_buffer_that_repeats()
    {
        var block = Codes((i, _) => 1900 * Records.Sine(37.0 / 1024, i));
        AssertOnly(Records.Of(Length, i => block[i % 1024]), "repeating", 0);
    }

    [TestCase(0.1)]
    [TestCase(0.100004)]
    [TestCase(0.25)]
    public void Harmonics_that_fold_together(double f) => AssertOnly(Codes((i, _) => 1900 * Records.Sine(f, i, 0.3)), "harmonic-collision");

    [TestCaseSource(nameof(Frequencies))]
    public void A_strong_ninth_harmonic(double f) => AssertOnly(Codes((i, _) => 1900 * Records.Sine(f, i) + 3 * Records.Sine(9 * f, i)), "high-harmonics");

    [TestCase(50)]
    [TestCase(60.05)]
    public void Hum(double hertz) => AssertOnly(Codes((i, _) => 1900 * Records.Sine(0.0317, i) + 0.5 * Records.Sine(hertz / 20e3, i)), "mains-hum");

    [Test]
    public void Two_cycles() => AssertOnly(Codes((i, _) => 1900 * Records.Sine(2.3 / Length, i)), "few-cycles");

    [Test]
    public void Two_tones() => AssertOnly(Codes((i, _) => 900 * Records.Sine(0.0317, i) + 800 * Records.Sine(0.0351, i)), "second-tone");

    [Test]
    public void Noise_alone() => Assert.That(() => ToneAnalysis.Of(Codes((_, _) => 0, sigma: 5)), Throws.TypeOf<NoToneException>());

    [Test]
    public void These_are_good_records([Values(5.3 / Length, 0.00213, 0.0317, 2457.0 / 8192, 0.4993)] double f)
    {
        Assert.That(Check(Codes((i, _) => 2047 * Records.Sine(f, i), sigma: 0)), Is.Empty, "an ideal converter at full scale");
        Assert.That(Check(Codes((i, noise) => 1900 * Records.Sine(f, i) + noise.Normal(3) * Records.Sine(f, i, Math.PI / 2))), Is.Empty, "jitter");
        Assert.That(Check(Array.ConvertAll(Codes((i, _) => 1900 * Records.Sine(f, i)), code => 16 * code)), Is.Empty, "left-justified words");
        Assert.That(Check(Codes((i, _) => 3 * Records.Sine(f, i), sigma: 3)), Is.Empty, "a tone below the noise");
        Assert.That(Check(Records.Of(Length, i => Records.Sine(f, i))), Is.Empty, "no noise at all");
    }
}
