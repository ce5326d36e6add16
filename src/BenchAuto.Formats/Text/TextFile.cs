using System.Text;
using System.Text.Unicode;

namespace BenchAuto.Formats.Text;

/// <summary>Text in whichever encoding an editor, a spreadsheet or an instrument saved it.</summary>
public static class TextFile
{
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var (encoding, mark) = Detect(bytes);
        return encoding.GetString(bytes[mark..]).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
    }

    /// <summary>Whether the start of a file reads as text.</summary>
    internal static bool IsText(ReadOnlySpan<byte> head) => !Decode(head[..(head.Length / 4 * 4)]).AsSpan().ContainsAnyInRange('\0', '\b') && head.ContainsAnyExcept((byte)0);

    /// <summary>The head of a longer file may end within a character, so only its whole lines are judged.</summary>
    internal static (Encoding Encoding, int Mark) DetectInHead(ReadOnlySpan<byte> head) => Detect(head.LastIndexOfAny("\r\n"u8) is > 4 and var end ? head[..end] : head);

    /// <summary>The encoding, and the length of the byte-order mark. What is not Unicode is taken as Windows-1252.</summary>
    private static (Encoding Encoding, int Mark) Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: true), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
        [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
        _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1, 0),
    };
}
