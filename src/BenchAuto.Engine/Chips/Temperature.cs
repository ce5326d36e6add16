using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Engine.Chips;

/// <summary>The condition that a chip file gives by rating it: <c>temperature: { nominal: 25 °C, min: 0 °C, max: 85 °C }</c>.</summary>
internal static class Temperature
{
    public const string Name = "temperature";

    public static double? Of(IReadOnlyList<Condition> conditions) => conditions.Find(Name)?.Value.Quantity.Value;

    public static Condition[] With(Condition[] conditions, double celsius) =>
        Array.ConvertAll(conditions, condition => condition.Name == Name ? condition with { Value = new Value(new Quantity(celsius, Unit.Celsius)) } : condition);

    public static double Kelvins(double? celsius) => celsius + 273.15 ?? 300;

    public static (Variable? Variable, Condition? Nominal) Read(Field? field)
    {
        if (field?.Section() is not { } section)
        {
            return default;
        }

        var (min, max, nominal) = (section.Required("min")?.Number(Unit.Celsius, -273.15), section.Required("max")?.Number(Unit.Celsius, -273.15), section.Required("nominal"));
        section.Close();
        var variable = new Variable(Setting.Number(Name, Unit.Celsius, "Of the die", null, min ?? double.NegativeInfinity, max ?? double.PositiveInfinity));
        return nominal is not null && variable.Read(nominal) is { } condition ? (variable, condition) : default;
    }

    /// <summary>Reports a plan's temperature for a chip that has no rating for it.</summary>
    public static bool IsUnrated(Field entry, IEnumerable<Variable> variables)
    {
        if (!Names.Same(entry.Key, Name) || variables.Any(variable => variable.Name == Name))
        {
            return false;
        }

        entry.Problems.Add(entry.KeyWhere, "the chip has no rating for temperature", "Add 'temperature: { nominal: 25 °C, min: …, max: … }' to the chip file.");
        return true;
    }
}
