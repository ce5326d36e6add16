using System.Numerics.Tensors;
using BenchAuto.Analysis.Records;
using BenchAuto.Formats;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Captures;

/// <summary>Makes a file's channel fit to analyze: evenly spaced, whole, and with its codes the right way round. It says what it did.</summary>
internal sealed class Preparation
{
    private readonly AnalogChannel channel;
    private readonly CaptureChoice choice;

    /// <param name="asCodes">Whether whole numbers are a converter's codes.</param>
    public Preparation(AnalogChannel channel, CaptureChoice choice, bool asCodes)
    {
        (this.channel, this.choice) = (channel, choice);
        if (channel.IsSpectrum)
        {
            throw new CaptureFormatException($"{channel.Name} is a function of frequency, not a waveform", "Analyze a transient, or use 'inspect'.");
        }

        var (samples, rate) = channel.Times is { } times ? Resample(times) : (channel.Samples, choice.Rate ?? channel.Rate);
        if (choice.Skip >= samples.Length || (long)choice.Skip + choice.Take > samples.Length)
        {
            throw new CaptureFormatException($"{channel.Name} has only {samples.Length} samples", "Lower --skip or --take.");
        }

        samples = Whole(choice.Skip > 0 || choice.Take is not null ? samples[choice.Skip..(choice.Skip + choice.Take ?? samples.Length)] : samples);
        Capture = new Capture(samples) { Rate = rate, FirstSample = choice.Skip, Unit = channel.Unit ?? Unit.None };
        if (asCodes && channel.Unit is null && Array.TrueForAll(samples, sample => double.IsInteger(sample) && Math.Abs(sample) < 1e15))
        {
            Capture = AsCodes(Capture);
        }
        else if (asCodes && choice.Bits is not null)
        {
            Notes.Add("The samples are not codes, so the resolution does not give their full scale; --set full-scale does.");
        }
    }

    public Capture Capture { get; }

    public List<Warning> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    private (double[] Samples, double? Rate) Resample(double[] times)
    {
        // A simulated bus is written only when it changes, so its shortest stay is its period.
        var steps = times.Skip(1).Zip(times, (next, last) => next - last).Where(step => step > 0).Order().ToList();
        var span = times[^1] - times[0];
        var rate = choice.Rate ?? (steps.Count == 0 ? 1 : channel.IsHeld ? 1 / steps[steps.Count / 10] : (times.Length - 1) / span);
        ReadOptions.RequireRoomFor(span * rate);
        if (channel.IsHeld)
        {
            Notes.Add($"{channel.Name} is written only where it changes, and was sampled at {new Quantity(rate, Unit.SamplesPerSecond)}; --rate or --clock says otherwise.");
            return (Resampling.Held(times, channel.Samples, rate), rate);
        }

        var usual = steps.Count > 0 ? steps[steps.Count / 2] : 0;
        var gaps = Enumerable.Range(1, times.Length - 1).Where(i => Math.Abs(times[i] - times[i - 1] - usual) > 0.3 * usual).ToList();
        if (gaps.Count <= times.Length / 100 && gaps.Count > 0 && gaps.TrueForAll(i => times[i] - times[i - 1] > usual))
        {
            // Inventing the lost samples would only hide them.
            Warnings.AddRange(gaps.Where(i => i > choice.Skip && !(i >= choice.Skip + (long?)choice.Take)).Take(1).Select(i => new Warning(
                "dropped-samples", $"The times jump before sample {i}{(gaps.Count > 1 ? $" and at {gaps.Count - 1} more places" : "")}, so rows are missing. Analyze a stretch between the gaps with --skip and --take.")));
            return (channel.Samples, choice.Rate ?? 1 / steps.Where(step => step < 1.3 * usual).Average());
        }

        Warnings.Add(new Warning("resampled", $"The time steps are uneven, from {new Quantity(steps.FirstOrDefault(), Unit.Second).ToString(3)} to {new Quantity(steps.LastOrDefault(), Unit.Second).ToString(3)}, "
            + $"so the trace was interpolated to {new Quantity(rate, Unit.SamplesPerSecond)}. The error of that counts as noise and distortion; simulate with a small fixed step."));
        return (Resampling.Smooth(times, channel.Samples, rate), rate);
    }

    private double[] Whole(double[] samples)
    {
        if (Array.FindIndex(samples, double.IsNaN) is >= 0 and var missing)
        {
            throw new CaptureFormatException($"sample {choice.Skip + missing} of {channel.Name} is missing", "Analyze a stretch without it, with --skip and --take.");
        }

        if (!Array.Exists(samples, double.IsInfinity))
        {
            return samples;
        }

        var finite = samples.Where(double.IsFinite).DefaultIfEmpty().ToArray();
        var (low, high) = (finite.Min(), finite.Max());
        Warnings.Add(new Warning("clipping", $"{samples.Count(double.IsInfinity)} samples were over the instrument's range, the first at sample {choice.Skip + Array.FindIndex(samples, double.IsInfinity)}. Use a larger range."));
        return Array.ConvertAll(samples, sample => Math.Clamp(sample, low, high));
    }

    private Capture AsCodes(Capture capture)
    {
        var (codes, bits) = (capture.Samples, choice.Bits ?? channel.Bits);
        var isSigned = choice.IsTwosComplement ?? channel.IsSigned;
        var highest = TensorPrimitives.Max<double>(codes);

        // Negative codes printed as unsigned words, of the converter's size or a wider one.
        var width = Math.Max((int)Math.Ceiling(Math.Log2(Math.Max(highest, 0) + 1)), isSigned == true ? bits ?? 1 : 1);
        if (isSigned != false && TensorPrimitives.Min<double>(codes) >= 0 && width >= (isSigned == true ? 2 : Math.Max(bits ?? 0, 6)) && (isSigned ?? Coding.IsTwosComplement(codes, width)))
        {
            (codes, isSigned) = (Coding.FromTwosComplement(codes, width), true);
            Notes.AddRange(highest >= Math.ScaleB(1, width - 1) ? [$"The words were read as {width}-bit two's complement; --coding offset-binary reads them as they stand."] : []);
        }

        if (bits is not { } resolution || resolution > 52)
        {
            return capture with { Samples = codes, Unit = Unit.Lsb };
        }

        var range = Math.ScaleB(1, resolution);
        var (low, high) = (TensorPrimitives.Min<double>(codes), TensorPrimitives.Max<double>(codes));
        var shift = isSigned == true || low < 0 ? range / 2 : 0;
        if (resolution == 1)
        {
            codes = Array.ConvertAll(codes, code => code == high && high > low ? 1 : code - low);
        }
        else
        {
            // A word wider than the converter may hold the code in its top bits.
            var padding = (int)long.TrailingZeroCount(codes.Aggregate(1L << 52, (ever, code) => ever | (long)code));
            var scale = Math.ScaleB(1, low + shift < 0 || high + shift >= range ? -padding : 0);
            codes = Array.ConvertAll(codes, code => code * scale + shift);
        }

        return TensorPrimitives.Min<double>(codes) >= 0 && TensorPrimitives.Max<double>(codes) < range
            ? capture with { Samples = codes, Bits = resolution, Unit = Unit.Lsb }
            : throw new CaptureFormatException($"the codes of {channel.Name} run from {low} to {high}, which does not fit in {resolution} bits", "Check --bits and --coding.");
    }
}
