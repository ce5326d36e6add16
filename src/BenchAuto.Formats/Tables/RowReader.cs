using System.Runtime.CompilerServices;
using BenchAuto.Formats.Text;

namespace BenchAuto.Formats.Tables;

/// <summary>Streams a table's rows. A line that is not a row is an error, unless it is blank, a comment, a repeated header or a short footer.</summary>
internal sealed class RowReader(LineReader lines, Layout layout, Preamble preamble)
{
    private const int LongestFooter = 20;

    private readonly List<Range> cells = [];
    private readonly Column[] columns = [.. layout.Columns];
    private CaptureFormatException? stray;
    private int strays;
    private int width;

    public long Count { get; private set; }

    /// <summary>The line where text after the last row began; null if there is none.</summary>
    public int? Footer => stray?.Line;

    /// <param name="row">One value for each column; NaN for an empty cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryRead(Span<double> row)
    {
        while (lines.TryRead(out var line))
        {
            if (lines.Number <= layout.FirstRow)
            {
                continue;
            }

            layout.Cells.Split(line, cells);
            var (found, unreadable) = (0, -1);
            for (var i = 0; i < columns.Length; i++)
            {
                var cell = columns[i].Position < cells.Count ? line[cells[columns[i].Position]] : [];
                if (layout.Cells.TryRead(cell, columns[i].Notation, out row[i]))
                {
                    found++;
                }
                else if (unreadable < 0 && !Cells.IsMissing(cell))
                {
                    unreadable = i;
                }
            }

            if (unreadable >= 0)
            {
                SetAside(line, line[cells[columns[unreadable].Position]]);
            }
            else if (found > 0 || (columns.Length == 1 && cells.Count > columns[0].Position && !line[cells[columns[0].Position]].IsEmpty))
            {
                Accept(line);
                return true;
            }
        }

        return false;
    }

    private void Accept(ReadOnlySpan<char> line)
    {
        if (stray is not null)
        {
            throw stray;
        }

        if (lines.IsUnterminated && cells.Count <= columns[^1].Position && width > columns[^1].Position)
        {
            throw CaptureFormatException.Damaged($"it ends in the middle of the row {CaptureFormatException.Quote(line)}", lines.Number);
        }

        // Two rows run together, or a decimal comma where commas separate.
        if (Count > 0 && cells.Count > width && cells.Count > columns[^1].Position + 1 && width == columns[^1].Position + 1
            && layout.Cells.TryRead(line[cells[width]], Notation.Decimal, out _))
        {
            throw new CaptureFormatException($"the row {CaptureFormatException.Quote(line)} has more numbers than those above it", "Correct the line.", lines.Number);
        }

        (width, Count) = (cells.Count, Count + 1);
    }

    private void SetAside(ReadOnlySpan<char> line, ReadOnlySpan<char> cell)
    {
        if (Layout.IsComment(line) || line.StartsWith("Step Information") || (line.Length < 4096 && preamble.IsRepeatedBy(layout.Cells.Split(line.ToString()))))
        {
            return;
        }

        stray ??= new CaptureFormatException($"{CaptureFormatException.Quote(cell)} is not a number", "Correct or remove the line.", lines.Number);
        if (++strays > LongestFooter || line.TrimStart("\"+-. ") is [>= '0' and <= '9', ..] || line.ContainsAnyInRange('\0', '\b'))
        {
            throw stray;
        }
    }
}
