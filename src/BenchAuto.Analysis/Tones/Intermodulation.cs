using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Spectra;

namespace BenchAuto.Analysis.Tones;

/// <summary>A product of two tones, at <c>First·f1 + Second·f2</c>.</summary>
/// <param name="Frequency">Folded, in cycles per sample.</param>
/// <param name="Level">In dB to the mean power of one tone.</param>
public sealed record Product(int First, int Second, double Frequency, Estimate Level);

/// <summary>Two tones and their products up to the fifth order, fitted together. Levels are in dB to the mean power of one tone.</summary>
public sealed class Intermodulation
{
    private Intermodulation(ReadOnlySpan<double> samples)
    {
        Record.Require(samples, 256, "A two-tone analysis");
        var length = samples.Length;
        Spectrum = Spectrum.Of(samples);
        var stronger = SineFit.Of(samples, Spectrum, 1, null, 0, 0.5);
        var weaker = SineFit.Of(stronger.Residual, 1);
        if (weaker.Amplitude < stronger.Amplitude / 10 || Math.Abs(weaker.Frequency - stronger.Frequency) * length < 2 || stronger.Amplitude < 2 * Math.Sqrt(weaker.NoiseVariance))
        {
            throw new NoToneException("There are not two tones within 20 dB of each other and at least two bins apart.");
        }

        var orders = from order in Enumerable.Range(2, 4)
                     from first in Enumerable.Range(0, order + 1)
                     from sign in new[] { -1, 1 }
                     where sign == 1 || (first > 0 && first < order)
                     select (first, sign * (order - first));
        var residual = new double[length];
        var fit = new LeastSquares(length, [Math.Min(stronger.Frequency, weaker.Frequency), Math.Max(stronger.Frequency, weaker.Frequency)], orders);
        fit.Fit(samples, residual);

        var noise = Math.Max(fit.SumOfSquares / (length - fit.Unknowns), 1e-32 * stronger.Amplitude * stronger.Amplitude);
        var lines = fit.Terms.Select(term => (term.First, term.Second, Line: new Line(Spectrum.Fold(term.Frequency), term.Power(length), 2 * noise / length))).ToList();
        var carrier = lines[0].Line with { Power = (lines[0].Line.Power + lines[1].Line.Power) / 2 };
        var mixed = lines.Skip(2).Where(line => line.First != 0 && line.Second != 0).ToList();
        Estimate Worst(int order) => Line.Level([.. mixed.Where(line => line.First + Math.Abs(line.Second) == order).Select(line => line.Line).OrderByDescending(line => line.Power).Take(1)], carrier);
        Frequencies = [.. fit.Terms.Take(2).Select(tone => Estimate.FromDeviation(Spectrum.Fold(tone.Frequency), Math.Sqrt(24 * noise / Math.Pow(length, 3)) / (Math.Tau * tone.Amplitude)))];
        Amplitude = Math.Sqrt(2 * carrier.Power);
        (SecondOrder, ThirdOrder) = (Worst(2), Worst(3));
        Total = Line.Level([.. mixed.Select(line => line.Line)], carrier).Plus(-Decibels.FromPower(2));
        Snr = Decibels.Ratio(2 * carrier.Power, 2 * carrier.Variance, noise, 2 * noise * noise / length);
        Products = [.. lines.Skip(2).Select(line => new Product(line.First, line.Second, line.Line.Frequency, Line.Level([line.Line], carrier)))];
        Hidden = [.. fit.Collisions.Select(collision => (collision.Lost.First, collision.Lost.Second)).Where(lost => lost.First + Math.Abs(lost.Second) <= 3)];

        var left = Spectrum.Of(residual);
        var other = left.Peak(left.HalfLobe, 0.5);
        var spur = lines.Skip(2).Select(line => line.Line).Append(new Line(other.Frequency, other.Power, carrier.Floor * left.NoiseBandwidth * length)).MaxBy(line => line.Power);
        Sfdr = spur.AsSpur(carrier, length / 2.0);
    }

    public Spectrum Spectrum { get; }

    /// <summary>Of the lower tone and the higher, in cycles per sample.</summary>
    public IReadOnlyList<Estimate> Frequencies { get; }

    /// <summary>The peak of a tone of the mean power.</summary>
    public double Amplitude { get; }

    /// <summary>The higher of the products at f2 ± f1.</summary>
    public Estimate SecondOrder { get; }

    /// <summary>The highest of those at 2·f1 ± f2 and 2·f2 ± f1.</summary>
    public Estimate ThirdOrder { get; }

    /// <summary>All mixed products together, in dB to both tones together.</summary>
    public Estimate Total { get; }

    /// <summary>Both tones together over the noise.</summary>
    public Estimate Snr { get; }

    public Estimate Sfdr { get; }

    /// <summary>Harmonics included.</summary>
    public IReadOnlyList<Product> Products { get; }

    /// <summary>Products up to the third order that fall on a tone or another product, and are counted with it.</summary>
    public IReadOnlyList<(int First, int Second)> Hidden { get; }

    /// <exception cref="NoToneException">The record does not hold two tones.</exception>
    /// <exception cref="AnalysisException">It is too short, or holds something that is not a number.</exception>
    public static Intermodulation Of(ReadOnlySpan<double> samples) => new(samples);
}
