using System.Collections.Concurrent;
using System.Numerics.Tensors;

namespace BenchAuto.Analysis.Spectra;

/// <summary>A Kaiser window. Computing one costs more than the transform, so recent ones are kept.</summary>
internal sealed class KaiserWindow
{
    private const int MostCached = 8;

    private static readonly ConcurrentDictionary<(int Length, double Beta), KaiserWindow> Cache = new();

    private KaiserWindow(int length, double beta)
    {
        Weights = new double[length];
        var center = BesselI0(beta);
        for (var i = 0; i <= length / 2; i++)
        {
            var position = 2.0 * i / length - 1;
            Weights[i] = BesselI0(beta * Math.Sqrt(1 - position * position)) / center;
            Weights[i == 0 ? 0 : length - i] = Weights[i];
        }

        Sum = TensorPrimitives.Sum<double>(Weights);
        SumOfSquares = TensorPrimitives.SumOfSquares<double>(Weights);
        LineCorrelation = length * Weights.Sum(weight => weight * weight * weight * weight) / (SumOfSquares * SumOfSquares);
        HalfLobe = Math.Ceiling(double.Hypot(1, beta / Math.PI)) + 1;
    }

    public double[] Weights { get; }

    public double Sum { get; }

    public double SumOfSquares { get; }

    /// <summary>Bins to either side of a tone that hold its power: the first null, and one to spare.</summary>
    public double HalfLobe { get; }

    /// <summary>How many neighboring bins of noise count as one independent value, in a sum of their powers.</summary>
    public double LineCorrelation { get; }

    /// <summary>The equivalent noise bandwidth, in bins.</summary>
    public double NoiseBandwidth => Weights.Length * SumOfSquares / (Sum * Sum);

    public static KaiserWindow Of(int length, double beta)
    {
        if (!Cache.ContainsKey((length, beta)) && Cache.Count >= MostCached)
        {
            Cache.Clear();
        }

        return Cache.GetOrAdd((length, beta), key => new KaiserWindow(key.Length, key.Beta));
    }

    // The power series has only positive terms, so it keeps full precision, which the side lobes depend on.
    private static double BesselI0(double x)
    {
        double sum = 1, term = 1, quarterSquare = x * x / 4;
        for (var k = 1; term > 1e-17 * sum; k++)
        {
            term *= quarterSquare / (k * k);
            sum += term;
        }

        return sum;
    }
}
