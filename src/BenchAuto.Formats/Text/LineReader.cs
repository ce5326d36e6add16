namespace BenchAuto.Formats.Text;

/// <summary>A text file's lines, whatever its encoding and line ends, without a string for each.</summary>
internal sealed class LineReader : IDisposable
{
    public const long LongestFile = 4L << 30;
    public const int LongestLine = 16 << 20;

    private readonly StreamReader reader;
    private char[] buffer = new char[1 << 16];
    private int start, end;
    private bool isAfterReturn;

    public LineReader(string path)
    {
        var file = File.OpenRead(path);
        try
        {
            if (file.Length > LongestFile)
            {
                throw new CaptureFormatException("it is larger than the limit of 4 GiB for text", "Save a shorter stretch, or a binary format.");
            }

            var head = new byte[1 << 16];
            var (encoding, mark) = TextFile.DetectInHead(head.AsSpan(0, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
            file.Position = mark;
            reader = new StreamReader(file, encoding, detectEncodingFromByteOrderMarks: false, 1 << 16);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Of the line last read, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the line last read had no line end, as when a file is cut short.</summary>
    public bool IsUnterminated { get; private set; }

    public int BytesPerCharacter => reader.CurrentEncoding.GetByteCount("0");

    /// <param name="line">Valid until the next call.</param>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        for (var searched = 0; ;)
        {
            if (isAfterReturn && start < end)
            {
                (start, isAfterReturn) = (start + (buffer[start] == '\n' ? 1 : 0), false);
            }

            var found = buffer.AsSpan((start + searched)..end).IndexOfAny('\r', '\n');
            if (found >= 0)
            {
                line = buffer.AsSpan(start, searched + found).TrimStart('\uFEFF');
                start += searched + found;
                isAfterReturn = buffer[start++] == '\r';
                Number++;
                return true;
            }

            searched = end - start;
            if (!Fill())
            {
                line = buffer.AsSpan(start..end).Trim("\uFEFF\u001A\0");
                start = end;
                (Number, IsUnterminated) = line.IsEmpty ? (Number, IsUnterminated) : (Number + 1, true);
                return !line.IsEmpty;
            }
        }
    }

    public void Dispose() => reader.Dispose();

    private bool Fill()
    {
        buffer.AsSpan(start..end).CopyTo(buffer);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < LongestLine ? 2 * end : throw new CaptureFormatException("this line is longer than the limit of 16 MiB", "Put one sample on each line.", Number + 1));
        }

        var count = reader.Read(buffer.AsSpan(end));
        end += count;
        return count > 0;
    }
}
