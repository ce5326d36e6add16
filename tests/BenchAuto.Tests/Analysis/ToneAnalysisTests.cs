using BenchAuto.Analysis;
using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;
using BenchAuto.Analysis.Tones;

namespace BenchAuto.Tests.Analysis;

public class ToneAnalysisTests
{
    [TestCase(8)]
    [TestCase(12)]
    [TestCase(16)]
    [TestCase(24)]
    public void An_ideal_quantizer_gives_the_textbook_figure(int bits)
    {
        var half = Math.ScaleB(1, bits - 1);
        var figures = ToneAnalysis.Of(Records.Of(65536, i => Math.Floor(half + 0.99 * half * Records.Sine(0.0123457, i)))).Figures;
        Assert.That(figures.Sinad.Value, Is.EqualTo(6.0206 * bits + 1.7609 + 20 * Math.Log10(0.99)).Within(0.1));
        Assert.That(figures.EnobAtFullScale(2 * half).Value, Is.EqualTo(bits).Within(0.02));
    }

    [TestCase(0.0313, 16384)]
    [TestCase(0.4123, 10007)]
    [TestCase(0.00037, 16384)]
    [TestCase(0.4991, 16384)]
    public void Harmonics_are_found_wherever_they_fold(double frequency, int length)
    {
        var figures = ToneAnalysis.Of(Records.Tone(length, frequency, snr: 80, "fold", (2, -60), (3, -50))).Figures;
        var thd = 10 * Math.Log10(1e-6 + 1e-5);
        Assert.That(figures.Thd.Value, Is.EqualTo(thd).Within(0.05));
        Assert.That(figures.Snr.Value, Is.EqualTo(80).Within(0.15));
        Assert.That(figures.Sinad.Value, Is.EqualTo(-thd).Within(0.1));
        Assert.That(figures.Sfdr.Value, Is.EqualTo(50).Within(0.05));
        Assert.That(figures.Frequency.Value, Is.EqualTo(frequency).Within(1e-8));
    }

    [Test]
    public void A_spur_that_is_no_harmonic_sets_SFDR_and_counts_as_noise()
    {
        var tone = Records.Tone(16384, 0.0313, snr: 100);
        var figures = ToneAnalysis.Of(Records.Of(tone.Length, i => tone[i] + 1e-3 * Records.Sine(0.27131, i))).Figures;
        Assert.That((figures.Sfdr.Value, figures.Snr.Value, figures.SpurFrequency), Is.EqualTo((60.0, 60.0, 0.27131)).Within(0.05));
    }

    [Test]
    public void Distortion_below_the_noise_is_only_a_bound()
    {
        var figures = ToneAnalysis.Of(Records.Tone(4096, 0.0313, snr: 50, "quiet", (3, -120))).Figures;
        Assert.That((figures.Thd.IsBound, figures.Sfdr.IsBound), Is.EqualTo((true, true)));

        // Five harmonics each hold the noise of one bin in 2048, and the bound is a little above that.
        Assert.That(figures.Thd.Value, Is.InRange(-50 - 10 * Math.Log10(2048 / 5.0), -50 - 10 * Math.Log10(2048 / 5.0) + 5));
    }

    [Test]
    public void An_offset_far_larger_than_the_tone_changes_nothing()
    {
        var tone = Records.Tone(8192, 0.0071, snr: 90);
        Assert.That(ToneAnalysis.Of(Array.ConvertAll(tone, sample => sample + 1e4)).Figures.Sinad.Value, Is.EqualTo(ToneAnalysis.Of(tone).Figures.Sinad.Value).Within(0.001));
    }

    [TestCase(1000)]
    [TestCase(4096)]
    [TestCase(4097)]
    [TestCase(30011)]
    public void A_tones_level_does_not_depend_on_the_records_length(int length)
    {
        var spectrum = Spectrum.Of(Records.Of(length, i => 3 * Records.Sine(0.12345, i)));
        Assert.That(spectrum.Power(0.12345 - spectrum.HalfLobe, 0.12345 + spectrum.HalfLobe), Is.EqualTo(4.5).Within(1e-6));
        Assert.That(spectrum.Peak(0, 0.5).Power, Is.EqualTo(4.5).Within(0.2).Percent);
    }

    [Test]
    public void Amplitude_is_peak_not_peak_to_peak() => Assert.That(SineFit.Of(Records.Of(500, i => 2 + 3 * Records.Sine(0.01, i))).Amplitude, Is.EqualTo(3).Within(1e-9));

    [Test]
    public void Records_without_a_figure_are_refused()
    {
        Assert.That(() => ToneAnalysis.Of(new double[1000]), Throws.TypeOf<NoToneException>());
        Assert.That(() => ToneAnalysis.Of([1, 2, 3]), Throws.TypeOf<AnalysisException>().With.Message.Contains("at least"));
        Assert.That(() => ToneAnalysis.Of(Records.Of(100, i => i == 40 ? double.NaN : i)), Throws.TypeOf<AnalysisException>().With.Message.Contains("Sample 40"));
    }

    [Test]
    public void The_Walden_figure_is_that_of_the_PG_ADC_paper() => Assert.That(FiguresOfMerit.Walden(1.52e-6, 7.56, 90e3), Is.EqualTo(89.49e-15).Within(0.01e-15));
}
