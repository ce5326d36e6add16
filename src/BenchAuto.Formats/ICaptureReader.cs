using BenchAuto.Sdk;

namespace BenchAuto.Formats;

/// <summary>Reads one kind of file, which it knows by its content.</summary>
public interface ICaptureReader
{
    /// <param name="head">The file's first 64 KiB.</param>
    bool Recognizes(ReadOnlySpan<byte> head);

    /// <exception cref="CaptureFormatException">It is damaged, ambiguous or beyond a limit.</exception>
    CaptureFile Read(string path, ReadOptions options);
}

/// <summary>Exports an <see cref="ICaptureReader"/>. Plugins' readers are asked before the built-in ones.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ReaderPluginAttribute(string name, string description) : PluginAttribute(name, description, typeof(ICaptureReader));

/// <summary>What the user can say about a file that does not say it itself.</summary>
public sealed record ReadOptions
{
    /// <summary>The most samples, of all channels together, that are held in memory.</summary>
    public const int MostValues = 1 << 27;

    /// <summary>Between a table's cells; a space stands for any run of blanks.</summary>
    public char? Separator { get; init; }

    /// <summary>Point or comma. The other is then a thousands separator.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The type of a headerless file's samples, such as <c>int16</c> or <c>uint24be</c>.</summary>
    public string? RawType { get; init; }

    /// <summary>The number of interleaved channels in a headerless file.</summary>
    public int RawChannels { get; init; } = 1;

    /// <summary>The most samples that a compressed logic capture may expand to: ten seconds at 100 MS/s, and a little.</summary>
    public long MostLogicSamples { get; init; } = 1_050_000_000;

    /// <exception cref="CaptureFormatException">There are more than <see cref="MostValues"/>.</exception>
    public static void RequireRoomFor(double values)
    {
        if (!(values <= MostValues))
        {
            throw new CaptureFormatException(
                FormattableString.Invariant($"it has more than the limit of {MostValues:N0} samples"), "Save fewer channels or a shorter stretch.");
        }
    }
}
