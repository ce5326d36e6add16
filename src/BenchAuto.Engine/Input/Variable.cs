using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Engine.Input;

/// <summary>A name with one value: a pin's level, a chip's setting, or a swept setting of a measurement.</summary>
/// <param name="Where">Where the value was written, so that an error in a sweep points at it.</param>
internal sealed record Condition(string Name, Value Value, Location Where);

internal static class Conditions
{
    public static Condition? Find(this IReadOnlyList<Condition> conditions, string name)
    {
        for (var i = 0; i < conditions.Count; i++)
        {
            if (conditions[i].Name == name)
            {
                return conditions[i];
            }
        }

        return null;
    }

    /// <summary>These conditions, with others replacing those of the same name or coming after.</summary>
    public static Condition[] With(this IReadOnlyList<Condition> conditions, IReadOnlyList<Condition> others) =>
        [.. conditions.Select(condition => others.Find(condition.Name) ?? condition), .. others.Where(other => conditions.Find(other.Name) is null)];

    public static string Describe(this IEnumerable<Condition> conditions) => string.Join(", ", conditions.Select(condition => $"{condition.Name} {condition.Value}"));
}

/// <summary>Something that a plan can give a value, and the values that it takes.</summary>
internal sealed record Variable(Setting Setting)
{
    public string Name => Setting.Name;

    /// <summary>The only values that it can take; null if any will do.</summary>
    public IReadOnlyList<Value>? Allowed { get; init; }

    /// <summary>Null for a word.</summary>
    public Unit? Unit => Setting.Units is [var first, ..] ? first : null;

    public Condition? Read(Field field)
    {
        if (Unit is not null)
        {
            return field.Quantity() is { } quantity ? Accept(quantity, field) : null;
        }

        var word = Setting.Choices.Count > 0 ? field.Choice(Setting.Choices) : field.Text();
        return word is null ? null : new Condition(Name, new Value(word), field.Where);
    }

    /// <summary>Checks a quantity that was read, or computed from what <paramref name="field"/> says.</summary>
    public Condition? Accept(Quantity quantity, Field field)
    {
        if (Setting.Units is not [var unit])
        {
            if (Setting.Units.Contains(quantity.Unit))
            {
                return new Condition(Name, new Value(quantity), field.Where);
            }

            field.Reject($"{Name} cannot be given as {quantity}", $"Write it in one of: {string.Join(", ", Setting.Units)}.");
            return null;
        }

        if (field.Convert(quantity, unit) is not { } number || field.Within(number, unit, Setting.Min, Setting.Max) is null || (Setting.IsInteger && field.Whole(number) is null))
        {
            return null;
        }

        var value = new Value(new Quantity(number, unit));
        if (Allowed is not null && !Allowed.Any(value.Matches))
        {
            field.Reject($"the chip has no {Name} of {value}", $"Use one of: {string.Join(", ", Allowed.Take(40))}.");
            return null;
        }

        return new Condition(Name, Allowed?.First(value.Matches) ?? value, field.Where);
    }
}
