using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BenchAuto.Analysis.Fitting;

/// <summary>
/// One pass of a fit: subtracts the model from the samples and projects what is left on every term.
/// Each term is tabulated over one block and rotated into place, so the inner loops only multiply and add.
/// </summary>
internal sealed class Projection
{
    private const int Block = 256;

    private readonly IReadOnlyList<Sinusoid> terms;
    private readonly double[] tables;

    /// <param name="tones">How many of the first terms are tones whose frequency is being fitted.</param>
    public Projection(IReadOnlyList<Sinusoid> terms, int tones)
    {
        this.terms = terms;
        tables = new double[(terms.Count + tones) * 2 * Block];
        Sums = new Complex[terms.Count];
        TimedSums = new Complex[tones];
    }

    /// <summary>Σr·cos + jΣr·sin for each term, r being the residual.</summary>
    public Complex[] Sums { get; }

    /// <summary>The same for each tone, weighted by time.</summary>
    public Complex[] TimedSums { get; }

    public double Sum { get; private set; }

    public double SumOfSquares { get; private set; }

    public void Run(ReadOnlySpan<double> samples, double offset, Span<double> residual)
    {
        Tabulate();
        Array.Clear(Sums);
        Array.Clear(TimedSums);
        (Sum, SumOfSquares) = (0, 0);
        Span<Complex> phases = stackalloc Complex[terms.Count];
        Span<double> left = stackalloc double[Block];
        for (var start = 0; start < samples.Length; start += Block)
        {
            var count = Math.Min(Block, samples.Length - start);
            var time = start - (samples.Length - 1) / 2.0;
            TensorPrimitives.Subtract(samples.Slice(start, count), offset, left);
            for (var i = 0; i < terms.Count; i++)
            {
                var term = terms[i];
                var (sin, cos) = term.PhaseAt(time);
                phases[i] = new Complex(cos, sin);
                Subtract(left, Table(i), term.Cosine * cos + term.Sine * sin, term.Sine * cos - term.Cosine * sin);
            }

            left[count..].Clear();
            left[..count].CopyTo(residual[start..]);
            Sum += TensorPrimitives.Sum<double>(left);
            SumOfSquares += TensorPrimitives.SumOfSquares<double>(left);
            for (var i = 0; i < terms.Count; i++)
            {
                var local = Project(left, Table(i));
                Sums[i] += phases[i] * local;
                if (i < TimedSums.Length)
                {
                    TimedSums[i] += phases[i] * (time * local + Project(left, Table(terms.Count + i)));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<double> block, ReadOnlySpan<double> table, double cosine, double sine)
    {
        var values = MemoryMarshal.Cast<double, Vector<double>>(block);
        var cosines = MemoryMarshal.Cast<double, Vector<double>>(table)[..values.Length];
        var sines = MemoryMarshal.Cast<double, Vector<double>>(table[Block..])[..values.Length];
        var (a, b) = (new Vector<double>(-cosine), new Vector<double>(-sine));
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Vector.MultiplyAddEstimate(a, cosines[i], Vector.MultiplyAddEstimate(b, sines[i], values[i]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex Project(ReadOnlySpan<double> block, ReadOnlySpan<double> table)
    {
        // Two halves at once, so that four sums are in flight.
        var early = MemoryMarshal.Cast<double, Vector<double>>(block[..(Block / 2)]);
        var late = MemoryMarshal.Cast<double, Vector<double>>(block[(Block / 2)..])[..early.Length];
        var rows = MemoryMarshal.Cast<double, Vector<double>>(table);
        var half = early.Length;
        var earlyCosines = rows[..half];
        var lateCosines = rows.Slice(half, half);
        var earlySines = rows.Slice(2 * half, half);
        var lateSines = rows.Slice(3 * half, half);
        Vector<double> cosine = default, sine = default, lateCosine = default, lateSine = default;
        for (var i = 0; i < early.Length; i++)
        {
            cosine = Vector.MultiplyAddEstimate(early[i], earlyCosines[i], cosine);
            sine = Vector.MultiplyAddEstimate(early[i], earlySines[i], sine);
            lateCosine = Vector.MultiplyAddEstimate(late[i], lateCosines[i], lateCosine);
            lateSine = Vector.MultiplyAddEstimate(late[i], lateSines[i], lateSine);
        }

        return new Complex(Vector.Sum(cosine + lateCosine), Vector.Sum(sine + lateSine));
    }

    private Span<double> Table(int index) => tables.AsSpan(index * 2 * Block, 2 * Block);

    private void Tabulate()
    {
        for (var i = 0; i < terms.Count; i++)
        {
            var table = Table(i);

            // Each doubling turns the entries so far by one exact angle, so errors do not pile up as in a plain recurrence.
            (table[0], table[Block]) = (1, 0);
            for (var filled = 1; filled < Block; filled *= 2)
            {
                var (sin, cos) = terms[i].PhaseAt(filled);
                for (var k = 0; k < filled; k++)
                {
                    (table[filled + k], table[Block + filled + k]) = (table[k] * cos - table[Block + k] * sin, table[k] * sin + table[Block + k] * cos);
                }
            }

            for (var k = 0; i < TimedSums.Length && k < 2 * Block; k++)
            {
                Table(terms.Count + i)[k] = table[k] * (k % Block);
            }
        }
    }
}
