namespace BenchAuto.Sdk.Signals;

/// <summary>Seeded random numbers that, unlike <see cref="Random"/>'s, are the same in every version of .NET (SplitMix64).</summary>
public sealed class NoiseSource
{
    private ulong state;
    private double spare = double.NaN;

    /// <param name="seed">Any text, such as <c>die 3/dynamic/2</c>. Different texts give unrelated sequences.</param>
    public NoiseSource(string seed)
    {
        foreach (var letter in seed)
        {
            state = Next() ^ letter;
        }
    }

    /// <summary>Uniform from 0 up to 1.</summary>
    public double Uniform() => (Next() >> 11) * (1.0 / (1UL << 53));

    /// <summary>Uniform within ±<paramref name="bound"/>.</summary>
    public double Within(double bound) => bound * (2 * Uniform() - 1);

    /// <summary>Normal with zero mean, by Marsaglia's polar method.</summary>
    public double Normal(double deviation = 1)
    {
        if (!double.IsNaN(spare))
        {
            (var held, spare) = (spare, double.NaN);
            return held * deviation;
        }

        double x, y, radius;
        do
        {
            (x, y) = (Within(1), Within(1));
            radius = x * x + y * y;
        }
        while (radius is >= 1 or 0);

        var scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spare = y * scale;
        return x * scale * deviation;
    }

    private ulong Next()
    {
        var mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
