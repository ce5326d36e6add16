using System.Numerics.Tensors;

namespace BenchAuto.Analysis.Records;

public static class Coding
{
    /// <summary>Unsigned words as two's complement.</summary>
    public static double[] FromTwosComplement(double[] words, int bits) => Array.ConvertAll(words, word => word >= Math.ScaleB(1, bits - 1) ? word - Math.ScaleB(1, bits) : word);

    /// <summary>
    /// Whether unsigned words make far more sense as two's complement. The wrong reading jumps by the whole range at every
    /// crossing of zero, so it is much harder to predict from the two samples before, which any sine or ramp allows.
    /// </summary>
    public static bool IsTwosComplement(double[] words, int bits)
    {
        var part = words[..Math.Min(words.Length, 1 << 20)];
        return part.Length >= 16 && 8 * Surprise(FromTwosComplement(part, bits)) < Surprise(part);
    }

    private static double Surprise(double[] samples)
    {
        var centered = Record.Centered(samples);
        var (now, last, before) = (centered[2..], centered[1..^1], centered[..^2]);

        // Takes out of one series all that another explains.
        static void Remove(double[] from, double[] known) => TensorPrimitives.MultiplyAdd<double>(
            known, TensorPrimitives.SumOfSquares<double>(known) is > 0 and var power ? -TensorPrimitives.Dot<double>(from, known) / power : 0, from, from);
        Remove(before, last);
        Remove(now, last);
        Remove(now, before);
        return TensorPrimitives.SumOfSquares<double>(now);
    }
}
