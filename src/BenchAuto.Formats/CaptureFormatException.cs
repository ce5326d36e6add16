namespace BenchAuto.Formats;

/// <summary>A file cannot be read. The host adds the file's name.</summary>
/// <param name="line">Counted from 1; 0 if the fault has no line.</param>
public sealed class CaptureFormatException(string message, string remedy, int line = 0) : Exception(message)
{
    public string Remedy { get; } = remedy;

    public int Line { get; } = line;

    public static CaptureFormatException Damaged(string how, int line = 0) => new($"it is damaged: {how}", "Save or copy it again.", line);

    /// <summary>A piece of a file, short enough for a message.</summary>
    internal static string Quote(ReadOnlySpan<char> text) => $"'{text[..Math.Min(text.Length, 60)]}{(text.Length > 60 ? "…" : "")}'";
}
