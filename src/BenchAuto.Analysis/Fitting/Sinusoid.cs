namespace BenchAuto.Analysis.Fitting;

/// <summary>
/// One term of a fit, Cosine·cos(2πft) + Sine·sin(2πft), with t in samples from the middle of the record.
/// Its frequency is <see cref="First"/> times the first tone's plus <see cref="Second"/> times the second's.
/// </summary>
internal sealed class Sinusoid(int first, int second)
{
    public int First { get; } = first;

    public int Second { get; } = second;

    /// <summary>Cycles per sample, not folded.</summary>
    public double Frequency { get; set; }

    public double Cosine { get; set; }

    public double Sine { get; set; }

    public double Amplitude => double.Hypot(Cosine, Sine);

    /// <summary>The mean square. At Nyquist one phase is all there is, and it carries twice the usual power.</summary>
    public double Power(int length) => Math.Abs(Spectra.Spectrum.Fold(Frequency) - 0.5) * length < 0.5
        ? Overlap(this, length) / length
        : (Cosine * Cosine + Sine * Sine) / 2;

    /// <summary>The sum over the record of this term times another.</summary>
    public double Overlap(Sinusoid other, int length)
    {
        var (difference, sum) = (Dirichlet.At(Frequency - other.Frequency, length).Cosine, Dirichlet.At(Frequency + other.Frequency, length).Cosine);
        return (Cosine * other.Cosine * (difference + sum) + Sine * other.Sine * (difference - sum)) / 2;
    }

    /// <summary>Sine and cosine of the phase at a time. The fused remainder keeps it exact after millions of cycles.</summary>
    public (double Sin, double Cos) PhaseAt(double time) =>
        double.SinCosPi(2 * Math.FusedMultiplyAdd(Frequency, time, -Math.Round(Frequency * time)));
}
