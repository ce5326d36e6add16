namespace BenchAuto.Analysis.Tones;

public sealed record ToneOptions
{
    /// <summary>The highest harmonic counted as distortion. Higher ones count as noise.</summary>
    public int Harmonics { get; init; } = 6;

    /// <summary>Where the tone is expected, in cycles per sample; without it, the strongest is taken.</summary>
    public double? Near { get; init; }

    /// <summary>The only frequencies that count, in cycles per sample. With a band, the figures come from the spectrum.</summary>
    public (double Low, double High)? Band { get; init; }
}
