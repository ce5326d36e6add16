using System.Runtime.CompilerServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <summary>Walks along a clock's sampling edges, and counts its glitches on the way.</summary>
internal sealed class ClockCursor(LogicTrace clock, bool onRising) : IDisposable
{
    private const int EdgesSurveyed = 2048;

    private readonly double narrowest = UsualWidth(clock) / 4;
    private readonly EdgeCursor edges = new(clock);

    private double previous = double.NegativeInfinity;

    /// <summary>A quarter of the usual pulse.</summary>
    public double Narrowest => narrowest;

    public Occurrences Glitches { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryNext(out double time)
    {
        do
        {
            time = edges.Next;
            if (double.IsPositiveInfinity(time))
            {
                return false;
            }

            if (time - previous < narrowest)
            {
                Glitches = Glitches.And(previous);
            }

            previous = time;
            edges.Advance();
        }
        while (edges.Level != onRising);
        return true;
    }

    public void Dispose() => edges.Dispose();

    // The tenth percentile of the pulse widths is the shorter phase of an uneven clock, yet not a rare glitch.
    private static double UsualWidth(LogicTrace clock)
    {
        using var cursor = new EdgeCursor(clock);
        var widths = new List<double>();
        while (widths.Count < EdgesSurveyed && double.IsFinite(cursor.Next))
        {
            var start = cursor.Next;
            cursor.Advance();
            widths.Add(cursor.Next - start);
        }

        widths.Sort();
        return widths.Count > 1 ? widths[widths.Count / 10] : 0;
    }
}
