namespace BenchAuto.Analysis.Records;

/// <summary>Evenly spaced samples from uneven ones, from the first time up to the last. Times must not fall.</summary>
public static class Resampling
{
    /// <summary>By the cubic through the four nearest points.</summary>
    public static double[] Smooth(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double rate)
    {
        // A simulator repeats a time at a breakpoint, and no polynomial passes through both values.
        var (t, y) = (new List<double>(), new List<double>());
        for (var i = 0; i < times.Length; i++)
        {
            if (i == 0 || (times[i] - t[^1]) * rate > 1e-6)
            {
                t.Add(times[i]);
                y.Add(values[i]);
            }
        }

        var samples = new double[(int)((t[^1] - t[0]) * rate + 1e-6) + 1];
        for (var (i, below) = (0, 0); i < samples.Length; i++)
        {
            var time = t[0] + i / rate;
            while (below + 1 < t.Count && t[below + 1] <= time)
            {
                below++;
            }

            var first = Math.Clamp(below - 1, 0, Math.Max(t.Count - 4, 0));
            for (var j = first; j < Math.Min(first + 4, t.Count); j++)
            {
                var weight = 1.0;
                for (var k = first; k < Math.Min(first + 4, t.Count); k++)
                {
                    weight *= k == j ? 1 : (time - t[k]) / (t[j] - t[k]);
                }

                samples[i] += weight * y[j];
            }
        }

        return samples;
    }

    /// <summary>Each value holds until the next. Samples are taken in the middle of their periods, clear of the changes.</summary>
    public static double[] Held(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double rate)
    {
        // The first value is the one at reset, so the grid is laid by the last change.
        var samples = new double[(int)((times[^1] - times[0]) * rate + 1e-6) + 1];
        for (var (i, below) = (0, 0); i < samples.Length; i++)
        {
            while (below + 1 < times.Length && times[below + 1] <= times[^1] + (i + 1.5 - samples.Length) / rate)
            {
                below++;
            }

            samples[i] = values[below];
        }

        return samples;
    }
}
