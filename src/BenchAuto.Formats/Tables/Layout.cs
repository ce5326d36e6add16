using System.Text.RegularExpressions;

namespace BenchAuto.Formats.Tables;

/// <summary>A column of numbers.</summary>
/// <param name="Position">Among a row's cells.</param>
internal sealed record Column(int Position, Notation Notation);

/// <summary>Where the numbers are in a table: which columns, and from which line. Settings may stand above them or beside them.</summary>
/// <param name="FirstRow">An index into the lines.</param>
internal sealed partial record Layout(Cells Cells, IReadOnlyList<Column> Columns, int FirstRow)
{
    private const int RowsSurveyed = 200;

    /// <param name="head">The first lines of the file.</param>
    public static Layout Of(IReadOnlyList<string> head, ReadOptions options)
    {
        // The last lines with numbers are data, however long the preamble; a few lines of footer cannot outvote them.
        var candidates = head.Index().Where(line => !IsComment(line.Item) && DataLike().IsMatch(line.Item.AsSpan(0, Math.Min(line.Item.Length, 4096)))).ToList();
        if (candidates.Count == 0)
        {
            throw NoNumbers();
        }

        // Lines that begin with a number are the surer ones, unless every row has a label.
        var unlabeled = candidates.FindAll(line => Numeric().IsMatch(line.Item));
        candidates = unlabeled.Count > 0 && unlabeled[^1].Index >= candidates[^Math.Min(candidates.Count, 24)].Index && !candidates.TrueForAll(line => Word().IsMatch(line.Item)) ? unlabeled : candidates;
        var body = candidates.TakeLast(Math.Clamp((2 * candidates.Count + 2) / 3, 1, RowsSurveyed)).ToList();
        var firstDigit = candidates[0].Index;
        var cells = Dialect.Of([.. head.Take(firstDigit).Where(line => !string.IsNullOrWhiteSpace(line))], body.ConvertAll(line => line.Item), body[0].Index + 1, options);
        var rows = body.ConvertAll(line => cells.Split(line.Item));
        var named = head.Take(firstDigit).Select(cells.Split).LastOrDefault(row => row.Length > 1)?.Length ?? 0;
        var columns = Enumerable.Range(0, Math.Max(rows.Max(row => row.Length), named))
            .Select(position => NotationOf([.. rows.Select(row => row.ElementAtOrDefault(position) ?? "").Where(cell => !Cells.IsMissing(cell))], cells, rows.Count) is { } notation ? new Column(position, notation) : null)
            .OfType<Column>().ToList();
        if (columns.Count == 0)
        {
            throw NoNumbers();
        }

        // A labeled line of numbers is a setting if more of the header follows, and otherwise a row with a setting beside it.
        bool IsData(int index) => IsRow(head[index], cells, columns, rows[0]);
        var first = Enumerable.Range(0, head.Count).FirstOrDefault(
            index => IsData(index) && (Numeric().IsMatch(head[index]) || Enumerable.Range(index, Math.Clamp(body[0].Index - index, 0, 40)).All(next => IsData(next) || string.IsNullOrWhiteSpace(head[next]))),
            body[0].Index);

        // A first row with one bad cell is no header. A header's numbers, if any, are channel numbers.
        bool IsSpoiledRow(string[] row) => !IsComment(row[0]) && row.Length == rows[0].Length && columns.Count(column => IsMeasured(row, column, cells)) * 2 >= columns.Count - 1
            && columns.Exists(column => IsMeasured(row, column, cells)) && (row.Length > 2 || row[0].Count(char.IsLetter) < 8) && (first > 1 || row.Length > 2);
        first -= first > 0 && cells.Split(head[first - 1]) is [_, ..] above && IsSpoiledRow(above) && (first == 1 || cells.Split(head[first - 2]).Skip(1).Any(cell => cell.Any(char.IsLetter))) ? 1 : 0;

        // A trace shorter than the others may have ended above the rows that were surveyed.
        var top = head.Skip(first).Take(16).Select(cells.Split).ToList();
        columns.AddRange(Enumerable.Range(columns[0].Position, top[0].Length).Where(position => !columns.Exists(column => column.Position == position)
            && top.TrueForAll(row => position < row.Length && cells.TryRead(row[position], Notation.Decimal, out _))).Select(position => new Column(position, Notation.Decimal)).ToList());
        return new Layout(new Cells(cells.Separator, cells.DecimalMark), [.. columns.OrderBy(column => column.Position)], first);
    }

    public static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart().TrimStart('"') is ['#' or '%' or '*' or '!', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);

    [GeneratedRegex(@"^\s*""?#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!|###)")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(@"(^|[\s,;|""\[])[-+\u2212(]?(\.?\d|∞)|^[0-9A-Fa-f]+$")]
    private static partial Regex DataLike();

    [GeneratedRegex(@"^[\s,;|""\[]*[-+\u2212]?\.?\d")]
    private static partial Regex Numeric();

    [GeneratedRegex("^[0-9A-Fa-f]+$")]
    private static partial Regex Word();

    private static CaptureFormatException NoNumbers() => new("it has no column of numbers", "Give a table with a sample on each line, or name --separator.");

    private static bool IsMeasured(string[] row, Column column, Cells cells) =>
        row.ElementAtOrDefault(column.Position) is { Length: > 2 } cell && cells.TryRead(cell, column.Notation, out _);

    private static bool IsRow(string line, Cells cells, List<Column> columns, string[] usual)
    {
        var row = IsComment(line) ? [] : cells.Split(line);
        bool IsNumber(Column column) => column.Position < row.Length && cells.TryRead(row[column.Position], column.Notation, out _);

        // A header of bare digits, as pandas writes, has nothing over the first column.
        return columns.Exists(IsNumber) && (IsNumber(columns[0]) || Cells.IsMissing(usual.ElementAtOrDefault(columns[0].Position)))
            && columns.TrueForAll(column => IsNumber(column) || Cells.IsMissing(row.ElementAtOrDefault(column.Position)))
            && (columns.Count == 1 || row.Length > columns[1].Position);
    }

    private static Notation? NotationOf(List<string> values, Cells cells, int rows)
    {
        // What fills only a few rows, or is mostly words, is settings or comments.
        int Read(Notation notation) => values.Count(value => cells.TryRead(value, notation, out _));
        if (values.Count == 0 || (values.Count < rows / 4.0 && rows < RowsSurveyed / 2))
        {
            return null;
        }

        var isFixedWidth = values.Count >= 16 && values.TrueForAll(value => value.Length == values[0].Length);
        return isFixedWidth && values[0].Length >= 4 && Read(Notation.Binary) == values.Count && values.Exists(value => value[0] == '0' && value.Contains('1', StringComparison.Ordinal)) ? Notation.Binary
            : Read(Notation.Hexadecimal) == values.Count && values.Count(value => value.Any(letter => char.ToUpperInvariant(letter) is >= 'B' and <= 'D')) > Math.Max(1, values.Count / 20) ? Notation.Hexadecimal
            : new[] { Notation.Decimal, Notation.Clock, Notation.Complex }.Cast<Notation?>().FirstOrDefault(notation => Read(notation ?? default) > (values.Count >= 50 ? 0.2 : 0.6) * values.Count);
    }
}
