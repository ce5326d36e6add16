using System.Text.RegularExpressions;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Formats.Tables;

/// <summary>The words around a table's numbers: names, units, and settings such as the sample interval. What differs between makers is here.</summary>
internal sealed partial class Preamble
{
    private const int SettingsRows = 40;

    private static readonly (string Format, string Sign)[] Makers =
    [
        ("labview-lvm", "LabVIEW Measurement"), ("waveforms-csv", "#Digilent"), ("lecroy-csv", "LECROY"), ("cadence-vcsv", ";Version"),
        ("rigol-csv", "Increment"), ("rigol-csv", "tInc"), ("keysight-csv", "x-axis"), ("keysight-csv", "XInc"), ("siglent-csv", "Source,CH"),
        ("rigol-csv", "Second,Volt"), ("tektronix-csv", "Record Length"), ("saleae-csv", "Time [s],"), ("saleae-csv", "Time[s],"), ("picoscope-csv", "s)\t("), ("picoscope-csv", "s),("), ("picoscope-csv", "s);("),
        ("ltspice-text", "Freq.\t"), ("ltspice-text", "time\tV("), ("ltspice-text", "time\tI"), ("ltspice-text", "Step Information"), ("cadence-csv", " X,"),
    ];

    private readonly Layout layout;
    private readonly string text;
    private readonly List<string[]> above;
    private readonly List<(string Key, int Position, string[] Row)> settings = [];

    public Preamble(IReadOnlyList<string> head, Layout layout)
    {
        this.layout = layout;
        var lines = head.Take(layout.FirstRow).Where(line => !string.IsNullOrWhiteSpace(line)).ToList();
        text = string.Join('\n', lines.Append(head[layout.FirstRow]));
        Format = Makers.FirstOrDefault(maker => text.Contains(maker.Sign, StringComparison.Ordinal)).Format ?? "table";
        above = lines.Where(line => !line.StartsWith("Step Information", StringComparison.Ordinal)).Select(line => layout.Cells.Split(line.TrimStart('#', '%', ' '))).Where(row => row.Any(cell => cell.Length > 0)).ToList();
        foreach (var row in above.Concat(head.Skip(layout.FirstRow).Take(SettingsRows).Select(layout.Cells.Split)))
        {
            settings.AddRange(row.Index().Where(cell => cell.Item.Length > 1 && char.IsAsciiLetter(cell.Item[0])).Take(64).Select(cell => (cell.Item, cell.Index, row)));
        }

        Headings = Format == "cadence-vcsv" && lines.Count >= 6 ? ViVaHeadings(lines) : ReadHeadings();
    }

    public string Format { get; }

    /// <summary>One for each of the layout's columns.</summary>
    public IReadOnlyList<Heading> Headings { get; }

    /// <summary>Whether the columns are digital lines.</summary>
    public bool IsLogic => Format == "saleae-csv" || text.Contains("Logic Acquisition", StringComparison.Ordinal) || Setting("Waveform Type") == "DIGITAL";

    /// <summary>The stated time between samples.</summary>
    public double? Interval => Number(Setting("Sample Interval") ?? Setting("Delta_X") ?? Below("Increment") ?? Inline("XInc|tInc|dt|sample interval|sample period"));

    /// <summary>The stated rate, which is often rounded.</summary>
    public double? Rate => Number(Setting("Sample Rate") ?? Setting("Sampling Rate") ?? Inline("sampl(?:e|ing)[ _]?(?:rate|frequency)|fs"));

    /// <summary>The stated number of rows.</summary>
    public double? Length => Number(Setting("Record Length") ?? Setting("SegmentSize") ?? Inline("Points"));

    /// <summary>Whether a line among the rows only repeats the preamble, as between the segments of a LabVIEW file.</summary>
    public bool IsRepeatedBy(string[] row) => row.FirstOrDefault(cell => cell.Length > 0) is { } first && above.Exists(known => known.FirstOrDefault(cell => cell.Length > 0) == first);

    [GeneratedRegex(@"^\w+:(?<value>\S+)")]
    private static partial Regex Labeled();

    private string? Setting(string key, int? leftOf = null) => settings.Where(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase) && !(entry.Position >= leftOf))
        .OrderByDescending(entry => leftOf is null ? 0 : entry.Position).Select(entry => entry.Row.ElementAtOrDefault(entry.Position + 1)).FirstOrDefault(value => !string.IsNullOrEmpty(value));

    private string? Below(string key) => above.Zip(above.Skip(1)).Select(pair => pair.Second.ElementAtOrDefault(Array.FindIndex(pair.First, cell => cell.Equals(key, StringComparison.OrdinalIgnoreCase))))
        .FirstOrDefault(value => value is not null);

    private string? Inline(string keys) => Regex.Match(text, $@"(?<!\w)(?:{keys})[ \t]*[:=][ \t,;]*([-+\d.]+(?:e[-+]?\d+)? ?[a-zµ/]*)", RegexOptions.IgnoreCase) is { Success: true } found ? found.Groups[1].Value : null;

    // Siglent puts a label before the number: CH1:0.000002.
    private double? Number(string? cell) => cell is not null && (Labeled().Match(cell) is { Success: true } labeled ? labeled.Groups["value"].Value : cell) is var bare
        && (layout.Cells.TryRead(bare, Notation.Decimal, out var value) || new Cells('\0', bare.Contains(',', StringComparison.Ordinal) ? ',' : '.').TryRead(bare, Notation.Decimal, out value))
        && value > 0 && double.IsFinite(1 / value) && double.IsFinite(value) ? value : null;

    private List<Heading> ReadHeadings()
    {
        var columns = layout.Columns;
        bool Covers(string[] row) => row.Length > columns[^1].Position && row[columns[^1].Position].Length > 0;
        bool IsUnits(string[] row) => columns.All(column => row.ElementAtOrDefault(column.Position) is null or "" or "Sequence" or ['(' or '[', ..] || Heading.ScaleOf(row[column.Position]) is not null)
            && columns.Any(column => Heading.ScaleOf(row.ElementAtOrDefault(column.Position)) is not null);
        var units = above is [.., var last] && IsUnits(last) ? last : null;
        var names = above.SkipLast(units is null ? 0 : 1).LastOrDefault() is { } row && Covers(row) && !row[0].EndsWith(':') ? row : null;
        var labels = settings.Find(entry => entry.Key == "Y_Unit_Label").Row;
        return [.. columns.Select((column, i) =>
        {
            // Beside the samples, each block of columns has its own settings.
            var (position, isValue) = (column.Position, i > 0 && columns[i - 1].Position == column.Position - 1);
            var name = names?.ElementAtOrDefault(position) ?? (isValue ? Setting("Source", leftOf: position) : null);
            var stated = isValue ? Setting("Vertical Units", leftOf: position) ?? (Regex.Match(text, @"YUnits:\s*(\w+)") is { Success: true } found ? found.Groups[1].Value : null) : null;
            var heading = Heading.Of(name == "Source" ? null : name, units?.ElementAtOrDefault(position) ?? labels?.ElementAtOrDefault(position) ?? stated);
            return column.Notation == Notation.Clock ? heading with { Scale = new Quantity(1, Unit.Second) } : heading;
        })];
    }

    // Its lines are version, names, axes, types, quantities and units. Traces are split on ",;", since names hold commas.
    private List<Heading> ViVaHeadings(List<string> lines)
    {
        var (names, units) = (lines[1].TrimStart(';').Split(",;"), lines[5].TrimStart(';').Split(",;"));
        return [.. layout.Columns.Select(column => new Heading(
            column.Position % 2 == 0 ? "X" : names.ElementAtOrDefault(column.Position / 2), Heading.ScaleOf(units.ElementAtOrDefault(column.Position / 2)?.Split(',').ElementAtOrDefault(column.Position % 2))))];
    }
}
