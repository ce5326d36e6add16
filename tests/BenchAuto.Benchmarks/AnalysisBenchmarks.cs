using System.Runtime.InteropServices;
using BenchAuto.Analysis.Fitting;
using BenchAuto.Analysis.Histograms;
using BenchAuto.Analysis.Spectra;
using BenchAuto.Analysis.Tones;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Benchmarks;

/// <summary>One thread, against FFTW's bare real transform of 2^20 samples, planned with ESTIMATE.</summary>
internal static unsafe partial class AnalysisBenchmarks
{
    private const string Fftw = "libfftw3.so.3";
    private const int Length = 1 << 20;
    private const uint Estimate = 1 << 6;

    public static void Run()
    {
        var noise = new NoiseSource("benchmark");
        double Code(int i, double peak) => Math.Clamp(Math.Round(32768 + peak * Math.Sin(0.0771234 * i) + noise.Normal()), 0, 65535);
        var tone = Enumerable.Range(0, Length).Select(i => Code(i, 30000)).ToArray();
        var sine = Enumerable.Range(0, 1 << 24).Select(i => (ushort)Code(i, 33000)).ToArray();
        var ramp = Enumerable.Range(0, 1 << 24).Select(i => (ushort)Math.Clamp(Math.Round(i / 256.0 + noise.Normal()), 0, 65535)).ToArray();
        var input = fftw_malloc(sizeof(double) * Length);
        var plan = fftw_plan_dft_r2c_1d(Length, input, fftw_malloc(sizeof(double) * (Length + 2)), Estimate);
        tone.CopyTo(new Span<double>(input, Length));

        (string Name, string Goal, Action Work)[] work =
        [
            ("FFTW's transform", "", () => fftw_execute(plan)),
            ("Windowed spectrum and its figures", "2.5", () => SpectrumMethod.Figures(Spectrum.Of(tone))),
            ("Converged fit of the tone and five harmonics", "4", () => SineFit.Of(tone)),
            ("Both, with all figures", "", () => ToneAnalysis.Of(tone)),
            ("Ramp histogram, DNL and INL of 2^24 16-bit codes", "1.2", () => Figures(Linearity.Of(CodeHistogram.Of<ushort>(ramp, 0, 65535), HistogramStimulus.Ramp))),
            ("The same of a sine", "1.2", () => Figures(Linearity.Of(CodeHistogram.Of<ushort>(sine, 0, 65535), HistogramStimulus.Sine))),
        ];
        var times = Timing.Best(40, [.. work.Select(each => each.Work)]);
        foreach (var (each, time) in work.Zip(times))
        {
            Console.WriteLine($"{each.Name,-52}{time,7:F1} ms{time / times[0],7:F2}×{(each.Goal.Length > 0 ? $"   goal {each.Goal}×" : "")}");
        }
    }

    private static double Figures(Linearity linearity) => linearity.DnlMin.Value + linearity.DnlMax.Value + linearity.InlMin.Value + linearity.InlMax.Value;

    [LibraryImport(Fftw)]
    private static partial void* fftw_malloc(nint bytes);

    [LibraryImport(Fftw)]
    private static partial nint fftw_plan_dft_r2c_1d(int length, void* input, void* output, uint flags);

    [LibraryImport(Fftw)]
    private static partial void fftw_execute(nint plan);
}
