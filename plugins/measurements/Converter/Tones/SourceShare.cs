using BenchAuto.Analysis;
using BenchAuto.Analysis.Tones;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Measurements.Converter.Tones;

/// <summary>How much of a result may be the generator's doing.</summary>
/// <param name="distortion">Its stated harmonics at the pin, as a fraction of the fundamental.</param>
internal sealed class SourceShare(double distortion)
{
    private const double SafeMargin = 10;

    /// <summary>The generator's harmonics add to the chip's as amplitudes, with any phase.</summary>
    public ToneFigures Widen(ToneFigures figures)
    {
        var harmonics = figures.Thd.Value is var thd && double.IsFinite(thd) ? Decibels.ToAmplitude(thd) : 0;
        return figures with
        {
            Sinad = figures.Sinad.Widened(Decibels.FromPower(1 + distortion * (2 * harmonics + distortion) * Decibels.ToPower(figures.Sinad.Value))),
            Thd = figures.Thd.Widened(Decibels.FromAmplitude(1 + distortion / harmonics)),
            Sfdr = figures.Sfdr.Widened(Decibels.FromAmplitude(1 + distortion * Decibels.ToAmplitude(figures.Sfdr.Value))),
        };
    }

    public IEnumerable<Warning> Warnings(ToneFigures figures)
    {
        var level = Decibels.FromAmplitude(distortion);
        var limited = new[] { ("sinad", -figures.Sinad.Value), ("thd", figures.Thd.Value), ("sfdr", -figures.Sfdr.Value) }
            .Where(result => level > result.Item2 - SafeMargin).Select(result => result.Item1).ToList();
        if (limited.Count > 0)
        {
            yield return new Warning("limited-by-bench", FormattableString.Invariant(
                $"The generator's stated distortion, {level:0.0} dBc at the pin, is within {SafeMargin} dB of {string.Join(" and ", limited)}. Filter it, or use a purer source."));
        }
    }
}
