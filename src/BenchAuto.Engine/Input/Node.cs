namespace BenchAuto.Engine.Input;

/// <summary>A piece of a YAML file, and where it stands.</summary>
internal abstract record Node(Location Where);

internal sealed record ScalarNode(Location Where, string Text) : Node(Where);

internal sealed record ListNode(Location Where, IReadOnlyList<Node> Items) : Node(Where);

internal sealed record MapNode(Location Where, IReadOnlyList<(ScalarNode Key, Node Value)> Entries) : Node(Where)
{
    public Node? this[string key] => Entries.FirstOrDefault(entry => Names.Same(entry.Key.Text, key)).Value;

    /// <summary>A copy with the key set in place or added, or removed if the value is null.</summary>
    public MapNode With(string key, Node? value) => this with
    {
        Entries = value is null ? [.. Entries.Where(entry => !Names.Same(entry.Key.Text, key))]
            : this[key] is null ? [.. Entries, (new ScalarNode(value.Where, key), value)]
            : [.. Entries.Select(entry => Names.Same(entry.Key.Text, key) ? (entry.Key, value) : entry)],
    };
}
