namespace BenchAuto.Analysis.Diagnostics;

internal static class Mains
{
    private const int HighestMultiple = 9;

    // Grids hold their frequency within about 0.2 Hz.
    private const double Wander = 0.004;

    /// <summary>Whichever of 50 and 60 Hz has more power at its multiples, and that power; zero if neither shows in its first three.</summary>
    /// <param name="lowest">The lowest frequency that can be told from 0 Hz, in cycles per sample.</param>
    /// <param name="powerAt">The power of a line that stands out within a reach of a frequency, or else zero.</param>
    public static (int Frequency, double Power) Find(double rate, double lowest, Func<double, double, double> powerAt) => Enumerable.Range(5, 2).Select(tens =>
    {
        var powers = Enumerable.Range(1, HighestMultiple).Select(multiple => multiple * 10 * tens / rate)
            .Select(frequency => frequency > lowest && frequency < 0.5 ? powerAt(frequency, Wander * frequency + lowest / 8) : 0).ToList();
        return (Frequency: 10 * tens, Power: powers.Take(3).Sum() > 0 ? powers.Sum() : 0);
    }).MaxBy(family => family.Power);
}
