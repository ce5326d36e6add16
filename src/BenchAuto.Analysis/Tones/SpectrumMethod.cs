using System.Numerics.Tensors;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>A tone's figures from a windowed spectrum, over a band. The noise under each lobe is taken from beside it.</summary>
public sealed class SpectrumMethod
{
    private readonly Spectrum spectrum;
    private readonly (double Low, double High) band;

    // The lines that are not plain noise, in ascending order.
    private readonly List<(int Start, int End)> taken = [];

    private SpectrumMethod(Spectrum spectrum, (double Low, double High) band) => (this.spectrum, this.band) = (spectrum, band);

    /// <exception cref="AnalysisException">The band holds no tone, or too little besides.</exception>
    public static ToneFigures Figures(Spectrum spectrum, ToneOptions? options = null)
    {
        options ??= new ToneOptions();
        return new SpectrumMethod(spectrum, options.Band ?? (0, 0.5)).Measure(options);
    }

    private ToneFigures Measure(ToneOptions options)
    {
        var (lobe, length) = (spectrum.HalfLobe, spectrum.RecordLength);
        var (frequency, peak) = spectrum.PeakNear(options.Near, band.Low, band.High);
        if (peak == 0)
        {
            throw new NoToneException("There is no tone in the band.");
        }

        frequency = spectrum.Centroid(frequency);
        var toneLines = Take(frequency - lobe, frequency + lobe);
        var driftLines = Take(0, lobe);
        var folded = Enumerable.Range(2, Math.Max(options.Harmonics - 1, 0)).Select(order => (Order: order, Frequency: Spectrum.Fold(order * frequency)))
            .Where(harmonic => harmonic.Frequency >= band.Low && harmonic.Frequency <= band.High)
            .Select(harmonic => (harmonic.Order, harmonic.Frequency, Lines: Take(harmonic.Frequency - lobe, harmonic.Frequency + lobe))).Where(harmonic => harmonic.Lines.Count > 0).ToList();
        var (first, end) = (spectrum.Lines(band.Low, band.High).Start.Value, spectrum.Lines(band.Low, band.High).End.Value);
        var free = Free(first, end);
        if (Count(free) < 8)
        {
            throw new AnalysisException("The band is too narrow for this record: the tone and its harmonics fill it. Take more samples.");
        }

        // Neighboring lines share their noise, so a sum of them scatters as if there were fewer.
        var correlation = spectrum.LineCorrelation;
        Line LineOf(double at, List<(int Start, int End)> lines, double density) =>
            new(at, Sum(lines) - (Count(lines) - correlation) * density, correlation * density);
        var carrier = LineOf(frequency, toneLines, Density(frequency));
        var harmonics = folded.ConvertAll(harmonic => LineOf(harmonic.Frequency, harmonic.Lines, Density(harmonic.Frequency)));
        double Hidden(double at, List<(int Start, int End)> lines) => Density(at) * lines.Sum(run => Math.Max(0, Math.Min(run.End, end) - Math.Max(run.Start, first)));
        var plain = Sum(free);
        var noise = Math.Max(plain + Hidden(frequency, toneLines) + Hidden(0, driftLines) + folded.Sum(harmonic => Hidden(harmonic.Frequency, harmonic.Lines)), 1e-32 * carrier.Power);
        var noiseVariance = plain > 0 ? Math.Pow(noise / plain, 2) * correlation / 2 * free.Sum(run => TensorPrimitives.SumOfSquares(spectrum.Powers[run.Start..run.End])) : 0;
        var distortion = harmonics.Sum(line => line.Power - line.Floor);
        var top = new[] { spectrum.Peak(Math.Max(lobe, band.Low), frequency - lobe), spectrum.Peak(frequency + lobe, band.High) }.MaxBy(found => found.Power);
        return new ToneFigures(
            Estimate.FromDeviation(frequency, Math.Sqrt(carrier.Floor / carrier.Power) / length),
            Estimate.FromDeviation(Math.Sqrt(2 * carrier.Power), Math.Sqrt(carrier.Floor)),
            Sinad: Decibels.Ratio(carrier.Power, carrier.Variance, Math.Max(noise + distortion, plain), noiseVariance + harmonics.Sum(line => line.Variance)),
            Snr: Decibels.Ratio(carrier.Power, carrier.Variance, noise, noiseVariance),
            Thd: Line.Level(harmonics, carrier),
            new Line(top.Frequency, top.Power, Density(top.Frequency) * spectrum.ToneScale).AsSpur(carrier, (band.High - band.Low) * length),
            top.Frequency,
            [.. folded.Zip(harmonics, (harmonic, line) => new Harmonic(harmonic.Order, line.Frequency, Line.Level([line], carrier)))]);
    }

    /// <summary>Claims the lines of a range that no earlier lobe has.</summary>
    private List<(int Start, int End)> Take(double low, double high)
    {
        var runs = Free(spectrum.Lines(low, high).Start.Value, spectrum.Lines(low, high).End.Value);
        taken.AddRange(runs);
        taken.Sort();
        return runs;
    }

    private List<(int Start, int End)> Free(int start, int end)
    {
        var runs = new List<(int Start, int End)>();
        foreach (var run in taken.Append((Start: end, End: end)))
        {
            if (Math.Min(run.Start, end) > start)
            {
                runs.Add((start, Math.Min(run.Start, end)));
            }

            start = Math.Max(start, run.End);
        }

        return runs;
    }

    /// <summary>The mean power of the plain lines around a frequency. A modulator's noise climbs steeply, so it looks no further than it must.</summary>
    private double Density(double frequency)
    {
        for (var reach = Math.Max(2 * spectrum.HalfLobe, (band.High - band.Low) / 256); ; reach *= 1.5)
        {
            var lines = spectrum.Lines(Math.Max(frequency - reach, band.Low), Math.Min(frequency + reach, band.High));
            var free = Free(lines.Start.Value, lines.End.Value);
            if (Count(free) >= 8)
            {
                return Sum(free) / Count(free);
            }
        }
    }

    private double Sum(List<(int Start, int End)> runs) => runs.Sum(run => TensorPrimitives.Sum(spectrum.Powers[run.Start..run.End]));

    private static int Count(List<(int Start, int End)> runs) => runs.Sum(run => run.End - run.Start);
}
