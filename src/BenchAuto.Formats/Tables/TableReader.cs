using System.Globalization;
using BenchAuto.Formats.Text;

namespace BenchAuto.Formats.Tables;

/// <summary>Columns of numbers under an optional header. A first column that rises evenly is time.</summary>
public static class TableReader
{
    public static CaptureFile Read(string path)
    {
        var lines = TextFile.Decode(File.ReadAllBytes(path)).ReplaceLineEndings("\n").Split('\n');
        var last = Array.FindLast(lines, line => !string.IsNullOrWhiteSpace(line)) ?? "";
        var separator = ";\t,".FirstOrDefault(last.Contains, ' ');
        string[] names = [];
        List<double>[] columns = [];
        for (var index = 0; index < lines.Length; index++)
        {
            var cells = lines[index].Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
            var numbers = Array.ConvertAll(cells, Number);
            var isData = !numbers.Any(double.IsNaN);
            if (cells.Length == 0 || (columns.Length == 0 && !isData))
            {
                names = cells.Length > 0 ? cells : names;
                continue;
            }

            columns = columns.Length > 0 ? columns : Array.ConvertAll(cells, _ => new List<double>());
            if (!isData || numbers.Length != columns.Length)
            {
                throw new CaptureFormatException($"'{lines[index]}' is not a row of {columns.Length} numbers", "Correct or remove the line.", index + 1);
            }

            for (var column = 0; column < columns.Length; column++)
            {
                columns[column].Add(numbers[column]);
            }
        }

        if (columns.Length == 0)
        {
            throw new CaptureFormatException("there are no numbers in it", "Give a text file with one sample on each line.");
        }

        var first = columns[0];
        var hasTime = columns.Length > 1 && first.Count > 1 && first.Zip(first.Skip(1)).All(pair => pair.Second > pair.First);
        double? rate = hasTime ? (first.Count - 1) / (first[^1] - first[0]) : null;
        return new CaptureFile("table", [.. columns
            .Select((column, i) => new AnalogChannel(names.Length == columns.Length ? names[i].Trim('"') : $"column {i + 1}", [.. column]) { Rate = rate })
            .Skip(hasTime ? 1 : 0)]);
    }

    private static double Number(string cell) =>
        double.TryParse(cell.Trim('"').Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
