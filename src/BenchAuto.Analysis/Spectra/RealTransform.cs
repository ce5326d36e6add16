using System.Numerics;
using FftFlat;

namespace BenchAuto.Analysis.Spectra;

/// <summary>The Fourier transform of a real record whose length is a power of two.</summary>
internal static class RealTransform
{
    // A transform holds working storage, so each thread has its own.
    [ThreadStatic]
    private static RealFourierTransform?[]? transforms;

    /// <param name="samples">The record and two spare elements; overwritten by the bins from 0 to Nyquist.</param>
    public static Span<Complex> Forward(Span<double> samples)
    {
        var length = samples.Length - 2;
        transforms ??= new RealFourierTransform?[32];
        return (transforms[int.Log2(length)] ??= new RealFourierTransform(length)).Forward(samples);
    }
}
