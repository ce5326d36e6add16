using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Support;

/// <summary>Records made from formulas.</summary>
internal static class Records
{
    public static double[] Of(int length, Func<int, double> sample) => [.. Enumerable.Range(0, length).Select(sample)];

    public static double Sine(double cyclesPerSample, int index, double phase = 0) => Math.Sin(Math.Tau * (cyclesPerSample * index % 1) + phase);

    /// <summary>A tone of unit amplitude with white noise, and harmonics given as order and level in dBc.</summary>
    public static double[] Tone(int length, double cyclesPerSample, double snr, string seed = "tone", params (int Order, double Level)[] harmonics)
    {
        var noise = new NoiseSource(seed);
        return Of(length, i => Sine(cyclesPerSample, i, 0.7) + noise.Normal(Math.Pow(10, -snr / 20) / Math.Sqrt(2))
            + harmonics.Sum(harmonic => Math.Pow(10, harmonic.Level / 20) * Sine(harmonic.Order * cyclesPerSample, i, harmonic.Order)));
    }

    public static string Lines(IEnumerable<double> samples) => string.Join('\n', samples.Select(sample => sample.ToString(System.Globalization.CultureInfo.InvariantCulture))) + "\n";
}
