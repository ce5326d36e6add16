namespace BenchAuto.Engine.Input;

/// <summary>Keys and names match whatever their letter case, and whether written with hyphen or underscore.</summary>
internal static class Names
{
    public static bool Same(string one, string other)
    {
        if (one.Length != other.Length)
        {
            return false;
        }

        for (var i = 0; i < one.Length; i++)
        {
            if (one[i] != other[i] && Fold(one[i]) != Fold(other[i]))
            {
                return false;
            }
        }

        return true;
    }

    public static string Fold(string name) => string.Concat(name.Select(Fold));

    /// <summary>Whether an expression could refer to it.</summary>
    public static bool IsIdentifier(string name) =>
        name.Length is > 0 and <= 64 && char.IsAsciiLetter(name[0]) && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-');

    /// <summary>The remedy for a name that is not among the known ones.</summary>
    public static string Suggest(string name, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        var typed = Fold(name[..Math.Min(name.Length, 64)]);
        var nearest = names.MinBy(candidate => Distance(typed, Fold(candidate)));
        return nearest is null ? "There is none to choose from."
            : Distance(typed, Fold(nearest)) <= Math.Max(1, (typed.Length + 1) / 3) ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", names.Take(40))}{(names.Count > 40 ? ", …" : ".")}";
    }

    /// <summary>A user's text, short enough and safe for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(80).Select(letter => char.IsControl(letter) ? ' ' : letter))}{(text.Length > 80 ? "…" : "")}'";

    private static char Fold(char letter) => letter == '_' ? '-' : char.ToLowerInvariant(letter);

    // Edit distance, counting two swapped letters as one slip.
    private static int Distance(string one, string other)
    {
        var costs = new int[one.Length + 1, other.Length + 1];
        for (var i = 0; i <= one.Length; i++)
        {
            for (var j = 0; j <= other.Length; j++)
            {
                costs[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(costs[i - 1, j], costs[i, j - 1]) + 1, costs[i - 1, j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1])
                {
                    costs[i, j] = Math.Min(costs[i, j], costs[i - 2, j - 2] + 1);
                }
            }
        }

        return costs[one.Length, other.Length];
    }
}
