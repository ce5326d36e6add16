using System.Runtime.CompilerServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <summary>A word on each clock edge.</summary>
/// <param name="Mode">As for SPI: 0 and 3 sample on the rising edge, 1 and 2 on the falling one.</param>
public sealed record ParallelDecoder(int Mode = 0)
{
    public bool IsSelectActiveHigh { get; init; }

    /// <param name="data">Most significant first.</param>
    /// <param name="select">Without it, every clock counts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodeReport Decode(LogicTrace clock, IReadOnlyList<LogicTrace> data, LogicTrace? select, WordSink sink)
    {
        using var clocks = new ClockCursor(clock, onRising: Mode is 0 or 3);
        using var enable = new EdgeCursor(select ?? LogicTrace.Steady(IsSelectActiveHigh, clock.Start, clock.End));
        var (lines, words) = (new List<EdgeCursor>(), 0L);
        try
        {
            lines.AddRange(data.Select(line => new EdgeCursor(line)));
            while (clocks.TryNext(out var time))
            {
                if (enable.LevelAt(time) == IsSelectActiveHigh)
                {
                    var word = 0UL;
                    foreach (var line in lines)
                    {
                        word = (word << 1) | (line.LevelAt(time) ? 1UL : 0);
                    }

                    sink(word, time);
                    words++;
                }
            }

            return new DecodeReport(words, default, clocks.Glitches);
        }
        finally
        {
            lines.ForEach(line => line.Dispose());
        }
    }
}
