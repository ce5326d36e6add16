namespace BenchAuto.Analysis.Tones;

/// <summary>A tone's figures by one method. Ratios are in dB, THD negative and SFDR positive.</summary>
/// <param name="Frequency">Cycles per sample.</param>
/// <param name="Amplitude">Peak, in the samples' unit.</param>
/// <param name="SpurFrequency">Where the spur that sets SFDR is.</param>
public sealed record ToneFigures(
    Estimate Frequency, Estimate Amplitude, Estimate Sinad, Estimate Snr, Estimate Thd, Estimate Sfdr, double SpurFrequency, IReadOnlyList<Harmonic> Harmonics)
{
    public Estimate Enob => FiguresOfMerit.Enob(Sinad);

    /// <summary>ENOB as if the tone had filled the range (IEEE 1241).</summary>
    /// <param name="fullScale">Peak to peak, in the samples' unit.</param>
    public Estimate EnobAtFullScale(double fullScale) => FiguresOfMerit.Enob(Sinad.Plus(-Decibels.FromAmplitude(2 * Amplitude.Value / fullScale)));
}

/// <param name="Frequency">Folded into the first Nyquist zone, in cycles per sample.</param>
/// <param name="Level">In dBc. For a harmonic that does not rise above the noise, the floor, as a bound.</param>
public sealed record Harmonic(int Order, double Frequency, Estimate Level);
