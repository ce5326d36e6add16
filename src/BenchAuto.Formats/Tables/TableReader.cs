using BenchAuto.Formats.Decoding;
using BenchAuto.Formats.Text;

namespace BenchAuto.Formats.Tables;

/// <summary>Any text that holds columns of numbers. It is told nothing of makers: it finds the numbers, then reads the words around them.</summary>
internal sealed class TableReader : ICaptureReader
{
    public const int MostColumns = 4096;

    private const int HeadLines = 1000;
    private const int HeadCharacters = 2 << 20;

    public bool Recognizes(ReadOnlySpan<byte> head) => TextFile.IsText(head);

    public CaptureFile Read(string path, ReadOptions options)
    {
        var head = Head(path);
        if (RowVectors.Read(head, path, options) is { } vectors)
        {
            return vectors;
        }

        var layout = Layout.Of(head, options);
        var preamble = new Preamble(head, layout);
        using var lines = new LineReader(path);
        var rows = new RowReader(lines, layout, preamble);
        var isChanges = preamble.Format == "saleae-csv" && layout.Columns.Count > 1
            && head.Skip(layout.FirstRow).All(line => layout.Cells.Split(line).Skip(1).All(cell => cell is "0" or "1" or "X" or ""));

        // The head tells a file that is far beyond the limit, without reading up to it.
        var rowLength = head.Skip(layout.FirstRow).Average(line => line.Length + 2.0) * lines.BytesPerCharacter;
        ReadOptions.RequireRoomFor(isChanges ? 0 : new FileInfo(path).Length / rowLength * layout.Columns.Count / 1.5);
        var channels = isChanges ? ReadChanges(rows, lines, preamble) : ColumnRoles.Channels(ReadColumns(rows, layout), preamble);
        if (rows.Count < preamble.Length && lines.IsUnterminated)
        {
            throw CaptureFormatException.Damaged($"it ends after {rows.Count} of the {preamble.Length} rows that its header promises", lines.Number);
        }

        string?[] notes =
        [
            rows.Count < preamble.Length ? $"The header promises {preamble.Length} rows, and there are {rows.Count}." : null,
            rows.Footer is { } footer ? $"The text from line {footer} on was ignored." : null,
            layout.Columns.Select(column => column.Notation).FirstOrDefault(notation => notation is Notation.Hexadecimal or Notation.Binary) is not Notation.Decimal and var radix
                ? $"Words were read as {radix.ToString().ToLowerInvariant()}." : null,
        ];
        return new CaptureFile(preamble.Format, channels) { Notes = [.. notes.OfType<string>()] };
    }

    private static List<string> Head(string path)
    {
        using var lines = new LineReader(path);
        var (head, characters) = (new List<string>(), 0);
        while (head.Count < HeadLines && characters < HeadCharacters && lines.TryRead(out var line))
        {
            head.Add(line.ToString());
            characters += line.Length;
        }

        return head;
    }

    private static List<(Column Column, double[] Values)> ReadColumns(RowReader rows, Layout layout)
    {
        var (row, columns) = (new double[layout.Columns.Count], layout.Columns.Select(_ => new List<double>()).ToArray());
        while (rows.TryRead(row))
        {
            ReadOptions.RequireRoomFor((double)rows.Count * row.Length);
            for (var i = 0; i < row.Length; i++)
            {
                columns[i].Add(row[i]);
            }
        }

        return [.. layout.Columns.Zip(columns, (column, values) => (column, values.ToArray()))];
    }

    /// <summary>A logic analyzer's export, in which a row marks a change on any line. Only the edges are kept.</summary>
    private static List<Channel> ReadChanges(RowReader rows, LineReader lines, Preamble preamble)
    {
        var (row, start, end) = (new double[preamble.Headings.Count], double.NaN, double.NegativeInfinity);
        var recorders = preamble.Headings.Skip(1).Select(_ => new EdgeRecorder()).ToArray();
        while (rows.TryRead(row))
        {
            end = row[0] >= end && double.IsFinite(row[0]) ? row[0] : throw CaptureFormatException.Damaged("its time goes backward or is missing", lines.Number);
            start = double.IsNaN(start) ? end : start;
            for (var i = 0; i < recorders.Length; i++)
            {
                if (!double.IsNaN(row[i + 1]))
                {
                    recorders[i].Set(end, row[i + 1] != 0);
                }
            }
        }

        return [.. recorders.Select((recorder, i) => new LogicChannel(preamble.Headings[i + 1].Name ?? $"Channel {i}", recorder.Trace(start, end)) { Samples = rows.Count })];
    }
}
