using System.Runtime.CompilerServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <param name="Bits">In a word, 1 to 64.</param>
/// <param name="Mode">0 to 3. Modes 0 and 3 sample on the rising edge, 1 and 2 on the falling one.</param>
public sealed record SpiDecoder(int Bits, int Mode = 0)
{
    // A select that has not moved after this many words is taken to be tied active.
    private const int MostHeldWords = 4096;

    public bool IsLsbFirst { get; init; }

    public bool IsSelectActiveHigh { get; init; }

    /// <param name="select">Without it, words are counted off from the first clock edge.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodeReport Decode(LogicTrace clock, LogicTrace data, LogicTrace? select, WordSink sink)
    {
        using var clocks = new ClockCursor(clock, onRising: Mode is 0 or 3);
        using var line = new EdgeCursor(data);
        using var frames = new EdgeCursor(select ?? LogicTrace.Steady(IsSelectActiveHigh, clock.Start, clock.End));
        var (word, count, words, shortFrames) = (0UL, 0, 0L, default(Occurrences));
        var (changes, races, last) = (0L, 0L, 0UL);

        // A frame that was under way when the capture began is in step only if it ends on a whole word.
        var held = select?.InitialLevel == IsSelectActiveHigh ? new List<(ulong Word, double Time)>() : null;
        while (true)
        {
            var isClocked = clocks.TryNext(out var time);
            if (frames.Next <= time && double.IsFinite(frames.Next))
            {
                shortFrames = count > 0 && held is null ? shortFrames.And(frames.Next) : shortFrames;
                words += count == 0 ? Release(held, sink) : 0;
                (word, count, held) = (0, 0, null);
            }

            if (!isClocked)
            {
                return new DecodeReport(words + Release(held, sink), shortFrames, clocks.Glitches) { IsRacing = races > 16 && races > changes / 4 };
            }

            if (frames.LevelAt(time) != IsSelectActiveHigh)
            {
                continue;
            }

            var bit = line.LevelAt(time) ? 1UL : 0;
            (changes, races, last) = (changes + (long)(bit ^ last), races + (time - line.Previous <= clocks.Narrowest ? 1 : 0), bit);
            word = IsLsbFirst ? word | (bit << count) : (word << 1) | bit;
            if (++count < Bits)
            {
                continue;
            }

            if (held is { Count: < MostHeldWords })
            {
                held.Add((word, time));
            }
            else
            {
                words += Release(held, sink) + 1;
                held = null;
                sink(word, time);
            }

            (word, count) = (0, 0);
        }
    }

    private static int Release(List<(ulong Word, double Time)>? held, WordSink sink)
    {
        for (var i = 0; i < held?.Count; i++)
        {
            sink(held[i].Word, held[i].Time);
        }

        return held?.Count ?? 0;
    }
}
