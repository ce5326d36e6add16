using BenchAuto.Formats.Text;

namespace BenchAuto.Formats.Tables;

/// <summary>A record written along a line, as MATLAB and a SCPI query do, rather than down a column.</summary>
internal static class RowVectors
{
    private const int MostRows = 64;
    private const int ShortestRecord = 128;

    /// <returns>Null if the file is an ordinary table.</returns>
    public static CaptureFile? Read(List<string> head, string path, ReadOptions options)
    {
        var widest = head.MaxBy(line => line.Length) ?? "";
        var cells = new Cells(options.Separator ?? "\t;,".FirstOrDefault(widest.Contains, ' '), options.DecimalMark ?? (widest.Contains(';') && widest.Contains(',') ? ',' : '.'));
        var width = widest.Length < 2 * ShortestRecord ? 0 : cells.Split(widest).Length;
        if (width <= TableReader.MostColumns && (width < ShortestRecord || head.Count(line => line.Length > 0) > Math.Min(MostRows, width / 16)))
        {
            return null;
        }

        using var lines = new LineReader(path);
        var (rows, ranges) = (new List<(string? Name, double[] Values)>(), new List<Range>());
        while (lines.TryRead(out var line))
        {
            cells.Split(line.TrimEnd().TrimEnd(cells.Separator), ranges);
            if (ranges.Count < ShortestRecord || Layout.IsComment(line))
            {
                continue;
            }

            var name = cells.TryRead(line[ranges[0]], Notation.Decimal, out _) ? null : line[ranges[0]].ToString();
            var values = new double[ranges.Count - (name is null ? 0 : 1)];
            for (var i = 0; i < values.Length; i++)
            {
                var cell = line[ranges[ranges.Count - values.Length + i]];
                if (!cells.TryRead(cell, Notation.Decimal, out values[i]) && !Cells.IsMissing(cell))
                {
                    throw new CaptureFormatException($"value {i + 1}, {CaptureFormatException.Quote(cell)}, is not a number", "Correct it.", lines.Number);
                }
            }

            rows.Add(rows.Count < MostRows
                ? (name, values)
                : throw new CaptureFormatException($"it has more than the limit of {TableReader.MostColumns} columns", "Save fewer channels.", lines.Number));
        }

        return new CaptureFile("table", rows.TrueForAll(row => row.Values.Length == rows[0].Values.Length)
            ? ColumnRoles.Channels([.. rows.Select(row => row.Values)], [.. rows.Select(row => Heading.Of(row.Name, null))])
            : throw new CaptureFormatException("its rows differ in length", "Put one sample on each line."));
    }
}
