namespace BenchAuto.Formats.Decoding;

/// <summary>Receives a decoded word and the time of its last bit.</summary>
public delegate void WordSink(ulong word, double time);

/// <summary>How often something went wrong, and when it first did.</summary>
public readonly record struct Occurrences(long Count, double FirstTime)
{
    internal Occurrences And(double time) => new(Count + 1, Count == 0 ? time : FirstTime);
}

/// <param name="ShortFrames">Frames that ended within a word. Those cut by the start or end of the capture do not count.</param>
/// <param name="Glitches">Clock pulses under a quarter of the usual width. They are decoded like any other, as the chip may have seen them.</param>
public sealed record DecodeReport(long Words, Occurrences ShortFrames, Occurrences Glitches)
{
    /// <summary>Whether the data mostly changes on the very edge at which it is sampled, as it does with the wrong SPI mode.</summary>
    public bool IsRacing { get; init; }
}
