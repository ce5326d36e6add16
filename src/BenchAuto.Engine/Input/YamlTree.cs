using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace BenchAuto.Engine.Input;

/// <summary>Builds <see cref="Node"/>s from YAML text, with anchors and merge keys, within fixed limits.</summary>
internal sealed class YamlTree
{
    public const int MostNodes = 200_000;
    public const int Deepest = 32;

    private readonly Dictionary<AnchorName, (Node Node, int Size)> anchors = [];
    private readonly Parser parser;
    private readonly Location origin;
    private readonly Problems problems;
    private int nodes;

    private YamlTree(string text, Location origin, Problems problems) => (parser, this.origin, this.problems) = (new Parser(new StringReader(text)), origin, problems);

    /// <param name="origin">With line 0, as for an argument, every node gets this very location.</param>
    public static Node? Parse(string text, Location origin, Problems problems)
    {
        // Word processors and web pages leave no-break spaces in pasted text, and Markdown its fences, which become comments.
        text = ("\n" + text).Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace("\n```", "\n#", StringComparison.Ordinal)[1..];
        var tree = new YamlTree(text, origin, problems);
        try
        {
            tree.RefuseDeepBrackets(text);
            return tree.ReadDocument();
        }
        catch (YamlException failure)
        {
            // The parser blames a tab on the start of whatever it was in the middle of.
            var tabbed = !failure.Message.Contains("tab", StringComparison.Ordinal) && !failure.Message.Contains("cannot start", StringComparison.Ordinal) ? 0
                : Array.FindIndex(text.ReplaceLineEndings("\n").Split('\n'), line => line.TrimStart(' ').StartsWith('\t') && line.Trim().Length > 0) + 1;
            problems.Add(
                tree.At(tabbed > 0 ? new Mark(0, tabbed, 1) : failure.Start),
                $"this is not valid YAML: {failure.Message}",
                tabbed > 0 ? "Indent with spaces, not tabs." : "Check the indentation, brackets and quotes here and just above.");
        }
        catch (InvalidOperationException)
        {
            // YamlDotNet's scanner raises this, without a place, for a bracket that is never closed.
            problems.Add(tree.At(tree.parser.Current?.Start ?? Mark.Empty), "this is not valid YAML", "Check that every bracket from here on is closed.");
        }
        catch (InputException refusal) when (refusal.Problems is [var problem])
        {
            problems.Add(problem.Where, problem.Message, problem.Remedy);
        }

        return null;
    }

    private Location At(Mark mark) => origin.Line == 0 ? origin : new Location(origin.File, (int)Math.Max(mark.Line, 1), (int)Math.Max(mark.Column, 1));

    // The scanner looks ahead through nested brackets in quadratic time, before the depth can be counted below.
    private void RefuseDeepBrackets(string text)
    {
        var (depth, line) = (0, 1);
        foreach (var letter in text)
        {
            line += letter == '\n' ? 1 : 0;
            depth = Math.Max(0, depth + (letter is '[' or '{' ? 1 : letter is ']' or '}' ? -1 : 0));
            if (depth > 8 * Deepest)
            {
                throw TooDeep(origin.Line == 0 ? origin : new Location(origin.File, line));
            }
        }
    }

    private static InputException TooDeep(Location where) => new(where, $"it is nested deeper than the limit of {Deepest} levels", "Check for brackets left open.");

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException(origin, "it is empty", "The files in testplans/ show what belongs in it.");
        }

        var root = Read(0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out var second) && Read(0) is not ScalarNode { Text: "" }
            ? throw new InputException(At(second.Start), "a second YAML document begins here", "Remove the '---', or move the rest to a file of its own.")
            : root;
    }

    private Node Read(int depth)
    {
        var where = At(parser.Accept<ParsingEvent>(out var next) ? next.Start : Mark.Empty);
        if (depth > Deepest)
        {
            throw TooDeep(where);
        }

        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            var (known, size) = anchors.TryGetValue(alias.Value, out var anchored)
                ? anchored
                : throw new InputException(where, $"no anchor &{alias.Value} is defined above", "Define it first, or quote text that begins with *.");
            Count(size, where);
            return known;
        }

        var before = nodes;
        Count(1, where);
        var start = parser.Consume<NodeEvent>();
        Node node = start switch
        {
            Scalar scalar => new ScalarNode(where, scalar is { Style: ScalarStyle.Plain, Value: "~" or "null" } ? "" : scalar.Value.Trim()),
            SequenceStart => new ListNode(where, [.. ReadUntil<SequenceEnd>(depth)]),
            _ => ReadMap(where, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, nodes - before);
        }

        return node;
    }

    private IEnumerable<Node> ReadUntil<TEnd>(int depth)
        where TEnd : ParsingEvent
    {
        while (!parser.TryConsume<TEnd>(out _))
        {
            yield return Read(depth + 1);
        }
    }

    private MapNode ReadMap(Location where, int depth)
    {
        var (entries, merged) = (new List<(ScalarNode Key, Node Value)>(), new List<(ScalarNode Key, Node Value)>());
        var seen = new Dictionary<string, Location>();
        foreach (var pair in ReadUntil<MappingEnd>(depth).Chunk(2))
        {
            if (pair is not [ScalarNode key, var value])
            {
                problems.Add(pair[0].Where, "a key must be a word", "Write it as key: value.");
            }
            else if (key.Text == "<<")
            {
                merged.AddRange((value is ListNode list ? list.Items : [value]).OfType<MapNode>().SelectMany(map => map.Entries));
            }
            else if (seen.TryAdd(Names.Fold(key.Text), key.Where))
            {
                entries.Add((key, value));
            }
            else
            {
                problems.Add(key.Where, $"{Names.Quote(key.Text)} is given twice, first on line {seen[Names.Fold(key.Text)].Line}", "Keep one.");
            }
        }

        return new MapNode(where, [.. merged.Where(entry => seen.TryAdd(Names.Fold(entry.Key.Text), entry.Key.Where)), .. entries]);
    }

    private void Count(int more, Location where)
    {
        nodes += more;
        if (nodes > MostNodes)
        {
            throw new InputException(where, $"with its aliases expanded, the file has more than the limit of {MostNodes} values", "Write long sweeps as ranges.");
        }
    }
}
