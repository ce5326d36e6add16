using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BenchAuto.Analysis.Histograms;

/// <summary>
/// How often each code occurred. Even and odd samples are counted apart: each half is a record of the same stimulus,
/// so their difference shows the uncertainty without any assumption about noise or sampling.
/// </summary>
public sealed class CodeHistogram
{
    public const int MostCodes = 1 << 24;

    private CodeHistogram(long firstCode, int[] even, int[] odd) => (FirstCode, Even, Odd) = (firstCode, even, odd);

    public long FirstCode { get; }

    /// <summary>The number of codes from the first to the last.</summary>
    public int Length => Even.Length;

    internal int[] Even { get; }

    internal int[] Odd { get; }

    /// <summary>The hits of the code <c>FirstCode + index</c>.</summary>
    public int this[int index] => Even[index] + Odd[index];

    /// <summary>Counts from the lowest code that occurs to the highest.</summary>
    /// <exception cref="AnalysisException">The record is empty, or spans more than <see cref="MostCodes"/>.</exception>
    public static CodeHistogram Of<T>(ReadOnlySpan<T> codes)
        where T : unmanaged, INumber<T> => codes.IsEmpty
            ? throw new AnalysisException("A histogram needs samples; the record is empty.")
            : Of(codes, long.CreateSaturating(TensorPrimitives.Min(codes)), long.CreateSaturating(TensorPrimitives.Max(codes)));

    /// <summary>Counts over a known range, so that codes missing at its ends are seen.</summary>
    /// <exception cref="AnalysisException">A sample is not a code of that range.</exception>
    public static CodeHistogram Of<T>(ReadOnlySpan<T> codes, long firstCode, long lastCode)
        where T : unmanaged, INumber<T>
    {
        if ((double)lastCode - firstCode >= MostCodes)
        {
            throw new AnalysisException($"The codes run from {firstCode} to {lastCode}; a histogram takes at most {MostCodes}.");
        }

        var histogram = new CodeHistogram(firstCode, new int[lastCode - firstCode + 1], new int[lastCode - firstCode + 1]);
        var counted = Count(codes, firstCode, histogram.Even, histogram.Odd);
        return counted == codes.Length
            ? histogram
            : throw new AnalysisException(FormattableString.Invariant(
                $"Sample {counted} is {codes[counted]}, but a histogram needs whole codes from {firstCode} to {lastCode}."));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Count<T>(ReadOnlySpan<T> codes, long firstCode, int[] even, int[] odd)
        where T : unmanaged, INumber<T>
    {
        // Four at a time, with each index checked here once rather than again by the arrays.
        ref var evens = ref MemoryMarshal.GetArrayDataReference(even);
        ref var odds = ref MemoryMarshal.GetArrayDataReference(odd);
        var (length, done) = ((nuint)even.Length, 0);
        for (var rest = codes; rest.Length >= 4; rest = rest[4..], done += 4)
        {
            var (a, b, c, d) = (Index(rest[0], firstCode), Index(rest[1], firstCode), Index(rest[2], firstCode), Index(rest[3], firstCode));
            if (a >= length || b >= length || c >= length || d >= length)
            {
                break;
            }

            Unsafe.Add(ref evens, a)++;
            Unsafe.Add(ref odds, b)++;
            Unsafe.Add(ref evens, c)++;
            Unsafe.Add(ref odds, d)++;
        }

        for (; done < codes.Length && Index(codes[done], firstCode) is var index && index < length; done++)
        {
            (done % 2 == 0 ? even : odd)[index]++;
        }

        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nuint Index<T>(T code, long firstCode)
        where T : unmanaged, INumber<T>
    {
        return T.IsInteger(code) ? nuint.CreateSaturating((ulong)(long.CreateTruncating(code) - firstCode)) : nuint.MaxValue;
    }
}
