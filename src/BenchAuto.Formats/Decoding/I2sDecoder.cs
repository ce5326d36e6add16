using System.Runtime.CompilerServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <summary>I2S: most significant bit first, one clock after word select changes. Of a longer slot, the first bits are the word.</summary>
/// <param name="Bits">In a word, 1 to 64.</param>
public sealed record I2sDecoder(int Bits)
{
    /// <summary>False for the left channel alone, true for the right; null for both in turn.</summary>
    public bool? OnlyRight { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodeReport Decode(LogicTrace clock, LogicTrace data, LogicTrace wordSelect, WordSink sink)
    {
        using var clocks = new ClockCursor(clock, onRising: true);
        using var line = new EdgeCursor(data);
        using var side = new EdgeCursor(wordSelect);
        var (word, count, words, shortFrames) = (0UL, 0, 0L, default(Occurrences));
        var (wasRight, isInStep) = ((bool?)null, false);
        while (clocks.TryNext(out var time))
        {
            word = count++ < Bits ? (word << 1) | (line.LevelAt(time) ? 1UL : 0) : word;
            var isRight = side.LevelAt(time);
            if (isRight == (wasRight ??= isRight))
            {
                continue;
            }

            // The bit just taken was the last of the slot that has ended. The slot that the capture began in is partial.
            if (isInStep && count < Bits)
            {
                shortFrames = shortFrames.And(time);
            }
            else if (isInStep && (OnlyRight ?? wasRight) == wasRight)
            {
                sink(word, time);
                words++;
            }

            (word, count, wasRight, isInStep) = (0, 0, isRight, true);
        }

        return new DecodeReport(words, shortFrames, clocks.Glitches);
    }
}
