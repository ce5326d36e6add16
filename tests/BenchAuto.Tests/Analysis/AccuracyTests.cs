using BenchAuto.Analysis;
using BenchAuto.Analysis.Diagnostics;
using BenchAuto.Analysis.Histograms;
using BenchAuto.Analysis.Noise;
using BenchAuto.Analysis.Tones;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Analysis;

/// <summary>Seeded random tones against the errors that were put into them.</summary>
public class AccuracyTests
{
    private static double Decibel(double ratio) => 10 * Math.Log10(ratio);

    [Test]
    public void Random_non_coherent_tones_give_their_realized_figures_and_no_warning() => CheckTones(60);

    [Test]
    [Category("Full")]
    public void So_do_a_thousand() => CheckTones(1000);

    [Test]
    public void The_intervals_hold_the_truth_95_times_in_100()
    {
        const int Trials = 2000;
        var held = new Dictionary<string, int> { ["sinad"] = 0, ["snr"] = 0, ["thd"] = 0, ["noise"] = 0, ["sfdr"] = 0 };
        void Count(string name, Estimate estimate, double truth) => held[name] += Math.Abs(estimate.Value - truth) <= estimate.Uncertainty ? 1 : 0;
        for (var trial = 0; trial < Trials; trial++)
        {
            var random = new NoiseSource($"interval {trial}");
            var (length, snr) = (1024 + (int)(3072 * random.Uniform()), 40 + 60 * random.Uniform());
            var (second, third) = (-snr - 10 + random.Within(8), -snr - 5 + random.Within(8));
            var figures = ToneAnalysis.Of(Records.Tone(length, ClearFrequency(random, length, 8), snr, $"tone {trial}", (2, second), (3, third))).Figures;
            var distortion = Math.Pow(10, second / 10) + Math.Pow(10, third / 10);
            Count("sinad", figures.Sinad, -Decibel(distortion + Math.Pow(10, -snr / 10)));
            Count("snr", figures.Snr, snr);
            Count("thd", figures.Thd, Decibel(distortion));
            Count("sfdr", figures.Sfdr, -Math.Max(second, third));
            Count("noise", Rms.Of(Records.Of(length, _ => 7 + random.Normal(3))), 3);
        }

        TestContext.Out.WriteLine(string.Join(", ", held.Select(pair => $"{pair.Key} {100.0 * pair.Value / Trials}%")));
        Assert.That(held.Where(pair => pair.Key != "sfdr").Select(pair => (double)pair.Value / Trials), Has.All.InRange(0.93, 0.97));
        Assert.That((double)held["sfdr"] / Trials, Is.AtLeast(0.95));
    }

    [Test]
    public void The_intervals_of_peak_INL_and_DNL_are_conservative([Values] HistogramStimulus stimulus)
    {
        var held = 0;
        for (var trial = 0; trial < 100; trial++)
        {
            var random = new NoiseSource($"peak {trial}");
            var (step, phase) = (0.4 * random.Uniform(), random.Uniform());
            var linearity = Linearity.Of(CodeHistogram.Of<double>(Records.Of(16384, i =>
            {
                var input = 32 + 34 * (stimulus == HistogramStimulus.Sine ? Records.Sine(127.0 / 16384, i, phase) : 2 * (i + phase) / 16384 - 1) + random.Normal(0.3);
                return Math.Clamp(Math.Floor(input >= 32 && input < 32 + step ? 31 : input), 0, 63);
            })), stimulus);
            held += Math.Abs(linearity.DnlMax.Value - step) <= linearity.DnlMax.Uncertainty && Math.Abs(linearity.InlMax.Value - step) <= linearity.InlMax.Uncertainty ? 1 : 0;
        }

        Assert.That(held, Is.AtLeast(95));
    }

    /// <summary>Log-uniform from a few cycles up, or as close below Nyquist, with no harmonic folding onto another.</summary>
    private static double ClearFrequency(NoiseSource random, int length, double fewest)
    {
        while (true)
        {
            var distance = fewest * Math.Pow(length / 2.0 / fewest, random.Uniform()) / length;
            var frequency = random.Uniform() < 0.7 ? distance : 0.5 - distance;
            if (frequency * length >= fewest && (0.5 - frequency) * length >= fewest
                && Enumerable.Range(1, 12).All(order => Math.Abs(order * frequency - Math.Round(order * frequency)) * length > 4))
            {
                return frequency;
            }
        }
    }

    private static void CheckTones(int count)
    {
        var (worstSinad, worstSnr, worstThd, warned) = (0.0, 0.0, 0.0, new List<string>());
        for (var trial = 0; trial < count; trial++)
        {
            var random = new NoiseSource($"accuracy {trial}");
            var (bits, length) = (8 + (int)(17 * random.Uniform()), trial % 2 == 0 ? 65536 : 60001 + 2 * (int)(5000 * random.Uniform()));
            var (frequency, phase, sigma) = (trial % 20 == 0 ? (5 + random.Uniform()) / length : ClearFrequency(random, length, 5), random.Within(Math.PI), 0.2 + 2 * random.Uniform());
            var amplitude = Math.ScaleB(0.5 + 0.4 * random.Uniform(), bits - 1);
            var levels = Enumerable.Range(2, 4).Select(order => (Order: order, Peak: sigma * Math.Pow(10, random.Within(1.2) - 0.5), Phase: random.Within(Math.PI))).ToArray();
            var tone = Records.Of(length, i => amplitude * Records.Sine(frequency, i, phase));
            var harmonics = Records.Of(length, i => levels.Sum(level => level.Peak * Records.Sine(level.Order * frequency, i, level.Phase)));
            var codes = Records.Of(length, i => Math.Round(Math.ScaleB(1, bits - 1) + tone[i] + harmonics[i] + random.Normal(sigma)));

            var error = Records.Of(length, i => codes[i] - Math.ScaleB(1, bits - 1) - tone[i]);
            var noise = Enumerable.Range(0, length).Average(i => Math.Pow(error[i] - harmonics[i], 2));
            var (power, distortion) = (amplitude * amplitude / 2, levels.Sum(level => level.Peak * level.Peak / 2));
            var analysis = ToneAnalysis.Of(codes);
            worstSinad = Math.Max(worstSinad, Math.Abs(analysis.Figures.Sinad.Value - Decibel(power / error.Average(value => value * value))));
            worstSnr = Math.Max(worstSnr, Math.Abs(analysis.Figures.Snr.Value - Decibel(power / noise)));
            worstThd = Math.Max(worstThd, Decibel(distortion / (2 * noise / length)) >= 35 ? Math.Abs(analysis.Figures.Thd.Value - Decibel(distortion / power)) : 0);

            // One of the thousand frequencies happens to be 9/29, so that record has only 29 phases, and deserves its warning.
            var warnings = ToneChecks.Of(codes, analysis, new RecordFacts { Rate = 30e3 });
            if (trial == 993)
            {
                Assert.That(frequency * length, Is.EqualTo(9.0 / 29 * length).Within(0.1));
                Assert.That(warnings.Single().Message, Does.Contain("at 9/29 of the sample rate"));
                continue;
            }

            warned.AddRange(warnings.Select(warning => $"{trial}: {frequency * length:F1} cycles, {bits} bits: {warning}"));
        }

        TestContext.Out.WriteLine($"Worst errors in dB: SINAD {worstSinad:F3}, SNR {worstSnr:F3}, THD {worstThd:F3}");
        Assert.That(warned, Is.Empty, string.Join('\n', warned));
        Assert.That(new[] { worstSinad, worstSnr }, Has.All.LessThan(0.1));
        Assert.That(worstThd, Is.LessThan(0.4));
    }
}
