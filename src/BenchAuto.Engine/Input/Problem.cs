namespace BenchAuto.Engine.Input;

/// <summary>A place in a file, counted from 1, or a command-line argument, which has line 0.</summary>
internal sealed record Location(string File, int Line = 0, int Column = 0)
{
    public override string ToString() => Line == 0 ? File : Column == 0 ? $"{File}:{Line}" : $"{File}:{Line}:{Column}";
}

/// <summary>A fault in what the user gave.</summary>
internal sealed record Problem(Location Where, string Message, string Remedy)
{
    /// <summary>The first point at which it shows.</summary>
    public string? Point { get; init; }

    public override string ToString() => $"{Where}: {Message.TrimEnd('.')}{(Point is null ? "" : $" ({Point})")}. {Remedy}".TrimEnd();
}

/// <summary>Collects problems, so that one pass reports them all.</summary>
internal sealed class Problems
{
    private const int Most = 100;

    private readonly List<Problem> found = [];

    /// <summary>How many were reported, repeats included.</summary>
    public int Count { get; private set; }

    /// <summary>A fault that several points show is kept once.</summary>
    public void Add(Location where, string message, string remedy, string? point = null)
    {
        Count++;
        if (!found.Exists(known => known.Where == where && known.Remedy == remedy && (known.Message == message || point is not null)))
        {
            found.Add(new Problem(where, message, remedy) { Point = point });
        }

        if (found.Count >= Most)
        {
            ThrowIfAny();
        }
    }

    public void ThrowIfAny()
    {
        if (found.Count > 0)
        {
            var files = found.Select(problem => problem.Where.File).Distinct().ToList();
            throw new InputException([.. found.OrderBy(problem => (files.IndexOf(problem.Where.File), problem.Where.Line, problem.Where.Column))]);
        }
    }
}

/// <summary>Bad input. Nothing has been touched.</summary>
internal sealed class InputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public InputException(Location where, string message, string remedy)
        : this([new Problem(where, message, remedy)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
