using BenchAuto.Sdk.Signals;

namespace BenchAuto.Emulation.Nets;

internal static class Windowing
{
    /// <summary>The part of a trace that an instrument sees, with time counted from when it began to look.</summary>
    public static LogicTrace Cut(LogicTrace trace, double start, double duration)
    {
        var before = 0;
        foreach (var block in trace.Edges)
        {
            var earlier = Before(block.Span, start);
            before += earlier;
            if (earlier < block.Length)
            {
                break;
            }
        }

        return new LogicTrace(trace.InitialLevel ^ (before % 2 == 1), 0, duration, Blocks());

        IEnumerable<ReadOnlyMemory<double>> Blocks()
        {
            var times = Array.Empty<double>();
            foreach (var block in trace.Edges)
            {
                var inside = block.Span[Before(block.Span, start)..Before(block.Span, start + duration)];
                times = times.Length < inside.Length ? new double[inside.Length] : times;
                System.Numerics.Tensors.TensorPrimitives.Subtract(inside, start, times);
                yield return times.AsMemory(0, inside.Length);
            }
        }
    }

    private static int Before(ReadOnlySpan<double> times, double time) => times.BinarySearch(time) is var index && index < 0 ? ~index : index;
}
