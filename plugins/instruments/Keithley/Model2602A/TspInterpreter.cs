using System.Globalization;
using System.Text.RegularExpressions;

namespace BenchAuto.Instruments.Keithley.Model2602A;

/// <summary>The part of TSP (Lua) that remote control uses: assignments and calls, several to a line. No operators or control flow.</summary>
internal sealed partial class TspInterpreter
{
    private readonly Dictionary<string, Func<object?>> getters = [];
    private readonly Dictionary<string, Action<double>> setters = [];
    private readonly Dictionary<string, Func<object?[], object?[]>> functions = [];
    private readonly Dictionary<string, object?> globals = new() { ["true"] = true, ["false"] = false };

    public void Constant(string name, double value) => getters[name] = () => value;

    public void Attribute(string name, Func<object?> get, Action<double>? set = null)
    {
        getters[name] = get;
        if (set is not null)
        {
            setters[name] = set;
        }
    }

    public void Function(string name, Func<object?[], object?[]> call) => functions[name] = call;

    public void Procedure(string name, Action call) => functions[name] = _ =>
    {
        call();
        return [];
    };

    /// <summary>A syntax error keeps the whole line from running; a runtime error ends it where it stands.</summary>
    /// <exception cref="TspException">Either of those, or an attribute's own refusal.</exception>
    public void Run(string line)
    {
        var tokens = new Queue<string>(Tokens().Matches(line).Select(match => match.Value).Where(token => token != ";" && !token.StartsWith("--", StringComparison.Ordinal)));
        var statements = new List<Action>();
        while (tokens.Count > 0)
        {
            statements.Add(Statement(tokens));
        }

        statements.ForEach(statement => statement());
    }

    [GeneratedRegex("""--.*|[A-Za-z_][\w.]*|-?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|"[^"]*"|'[^']*'|\S""")]
    private static partial Regex Tokens();

    private static TspException Syntax(Queue<string> tokens) => new(-285, $"TSP Syntax error at line 1: unexpected symbol near `{(tokens.Count > 0 ? tokens.Peek() : "<eof>")}'");

    private static TspException Runtime(string text) => new(-286, $"TSP Runtime error at line 1: {text}");

    private static bool Take(Queue<string> tokens, string token) => tokens.TryPeek(out var next) && next == token && tokens.TryDequeue(out _);

    private static string Name(Queue<string> tokens) => tokens.TryPeek(out var next) && (char.IsAsciiLetter(next[0]) || next[0] == '_') ? tokens.Dequeue() : throw Syntax(tokens);

    private Action Statement(Queue<string> tokens)
    {
        var targets = new List<string> { Name(tokens) };
        if (Take(tokens, "("))
        {
            var call = Call(targets[0], tokens, depth: 0);
            return () => call();
        }

        while (Take(tokens, ","))
        {
            targets.Add(Name(tokens));
        }

        var values = Take(tokens, "=") ? Values(tokens, depth: 0) : throw Syntax(tokens);
        return () =>
        {
            var results = values();
            for (var i = 0; i < targets.Count; i++)
            {
                Assign(targets[i], results.ElementAtOrDefault(i));
            }
        };
    }

    private Func<object?[]> Call(string name, Queue<string> tokens, int depth)
    {
        var arguments = tokens.TryPeek(out var next) && next == ")" ? () => [] : Values(tokens, depth + 1);
        return Take(tokens, ")")
            ? () => functions.TryGetValue(name, out var function) ? function(arguments()) : throw Runtime($"attempt to call `{name}' (a nil value)")
            : throw Syntax(tokens);
    }

    private Func<object?[]> Values(Queue<string> tokens, int depth)
    {
        var parts = new List<Func<object?[]>>();
        do
        {
            parts.Add(depth < 32 && tokens.TryPeek(out var token) ? Value(token, tokens, depth) : throw Syntax(tokens));
        }
        while (Take(tokens, ","));

        // As in Lua, only the last call of a list gives more than one value.
        return () => [.. parts.SkipLast(1).Select(part => part().FirstOrDefault()), .. parts[^1]()];
    }

    private Func<object?[]> Value(string token, Queue<string> tokens, int depth)
    {
        if (token is ['"' or '\'', _, ..] || (!char.IsAsciiLetter(token[0]) && double.TryParse(token, CultureInfo.InvariantCulture, out _)))
        {
            object literal = tokens.Dequeue()[0] is '"' or '\'' ? token[1..^1] : double.Parse(token, CultureInfo.InvariantCulture);
            return () => [literal];
        }

        var name = Name(tokens);
        return Take(tokens, "(") ? Call(name, tokens, depth) : () => [getters.TryGetValue(name, out var get) ? get() : HasTable(name) ? globals.GetValueOrDefault(name) : throw Runtime($"attempt to index `{name}' (a nil value)")];
    }

    private bool HasTable(string name) => name.LastIndexOf('.') is var dot && (dot < 0 || getters.Keys.Any(known => known.StartsWith(name[..(dot + 1)], StringComparison.Ordinal)));

    private void Assign(string name, object? value)
    {
        if (setters.TryGetValue(name, out var set))
        {
            set(value as double? ?? throw Runtime($"bad value for `{name}' (number expected)"));
        }
        else
        {
            globals[name.Contains('.', StringComparison.Ordinal) ? throw Runtime($"`{name}' cannot be set") : name] = value;
        }
    }
}

internal sealed class TspException(int code, string message) : Exception(message)
{
    public int Code { get; } = code;

    /// <summary>The value, if the instrument would take it.</summary>
    public static double Within(double value, double min, double max) =>
        value > max ? throw new TspException(1101, "Parameter too big") : value < min ? throw new TspException(1102, "Parameter too small") : value;
}
