using BenchAuto.Analysis;
using BenchAuto.Analysis.Tones;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Measurements.Converter.Tones;

internal static class SpectrumCurve
{
    private const int MostPoints = 1024;

    /// <summary>Scaled so that a tone's peak is its level. Where lines share a point of the plot, the highest is kept.</summary>
    /// <param name="fullScale">Peak to peak; without it, levels are relative to the tone.</param>
    public static Curve Of(ToneAnalysis tone, double? rate, double? fullScale)
    {
        var (spectrum, figures) = (tone.Spectrum, tone.Figures);
        var carrier = figures.Amplitude.Value * figures.Amplitude.Value / 2;
        var reference = fullScale is { } span ? span * span / 8 : carrier;
        var group = (spectrum.Powers.Length - 2) / MostPoints + 1;
        var (x, y) = (new double[(spectrum.Powers.Length - 1) / group], new double[(spectrum.Powers.Length - 1) / group]);
        for (var i = 0; i < x.Length; i++)
        {
            var highest = 0.0;
            foreach (var power in spectrum.Powers.Slice(1 + i * group, group))
            {
                highest = Math.Max(highest, power);
            }

            x[i] = (1 + i * group + (group - 1) / 2.0) * spectrum.Step * (rate ?? 1);
            y[i] = Math.Max(Decibels.FromPower(highest * spectrum.ToneScale / reference), -300);
        }

        Marker Mark(string label, double frequency) =>
            new(label, frequency * (rate ?? 1), y[Math.Clamp((int)Math.Round(frequency / spectrum.Step - 1) / group, 0, y.Length - 1)]);
        var frequencies = rate is null ? new Axis("Frequency (cycles per sample)", Unit.None, x) : new Axis("Frequency", Unit.Hertz, x);
        return new Curve("Spectrum", frequencies, fullScale is null ? new Axis("Level to the tone", Unit.Decibel, y) : new Axis("Level", Unit.DecibelFullScale, y))
        {
            Markers = [Mark("1", figures.Frequency.Value), .. figures.Harmonics.Select(harmonic => Mark($"{harmonic.Order}", harmonic.Frequency))],
        };
    }
}
