using BenchAuto.Analysis;
using BenchAuto.Analysis.Histograms;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Analysis;

public class LinearityTests
{
    private const int Length = 1 << 18;

    /// <summary>The codes of a 6-bit converter whose transition into code k is at k + error(k).</summary>
    private static double[] Codes(HistogramStimulus stimulus, Func<int, double> error, double noise = 0)
    {
        var (transitions, source) = (Enumerable.Range(1, 63).Select(k => k + error(k)).ToArray(), new NoiseSource("linearity"));
        return Records.Of(Length, i =>
        {
            var input = 32.3 + 35 * (stimulus == HistogramStimulus.Sine ? Records.Sine(127.0 / Length, i) : 2.0 * i / Length - 1) + source.Normal(noise);
            return transitions.Count(level => input >= level);
        });
    }

    [Test]
    public void A_wide_code_shows_in_DNL_and_as_a_step_in_INL([Values] HistogramStimulus stimulus)
    {
        var linearity = Linearity.Of(CodeHistogram.Of<double>(Codes(stimulus, k => k == 32 ? -0.25 : k == 33 ? 0.25 : 0)), stimulus);
        Assert.That(linearity.Dnl[(int)(32 - linearity.FirstCode)], Is.EqualTo(0.5).Within(0.005));
        Assert.That((linearity.DnlMin.Value, linearity.InlMin.Value, linearity.InlMax.Value), Is.EqualTo((-0.25, -0.25, 0.25)).Within(0.005));
        Assert.That(linearity.MissingCodes, Is.Empty);
    }

    [Test]
    public void Missing_codes_are_named([Values] HistogramStimulus stimulus) =>
        Assert.That(Linearity.Of(CodeHistogram.Of<double>(Codes(stimulus, k => k is 16 or 40 ? 1 : 0)), stimulus).MissingCodes, Is.EqualTo(new[] { 16, 40 }));

    [Test]
    public void A_bow_is_a_third_smaller_from_the_best_fit_line()
    {
        var histogram = CodeHistogram.Of<double>(Codes(HistogramStimulus.Ramp, k => 0.9 * (1 - Math.Pow((k - 32) / 31.0, 2))));
        Assert.That(Linearity.Of(histogram, HistogramStimulus.Ramp).InlMax.Value, Is.EqualTo(0.9).Within(0.005));
        var fitted = Linearity.Of(histogram, HistogramStimulus.Ramp, InlReference.BestFit);
        Assert.That((fitted.InlMin.Value, fitted.InlMax.Value), Is.EqualTo((-0.6, 0.3)).Within(0.015));
    }

    [Test]
    public void The_uncertainty_covers_what_noise_makes_of_a_perfect_converter([Values] HistogramStimulus stimulus)
    {
        var linearity = Linearity.Of(CodeHistogram.Of<double>(Codes(stimulus, _ => 0, noise: 0.5)), stimulus);
        foreach (var extreme in new[] { linearity.DnlMin, linearity.DnlMax, linearity.InlMin, linearity.InlMax })
        {
            Assert.That(extreme.Uncertainty, Is.InRange(Math.Abs(extreme.Value), 0.1));
        }
    }

    [Test]
    public void Volts_are_not_taken_for_codes() =>
        Assert.That(() => CodeHistogram.Of<double>([1, 2, 2.5, 3]), Throws.TypeOf<AnalysisException>().With.Message.Contains("Sample 2"));
}
