using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Expressions;

/// <summary>An expression as written at a place in a file.</summary>
internal sealed record Formula(Expression Expression, Field Field)
{
    public double At(IReadOnlyList<Condition> conditions) => Expression.Evaluate(name => conditions.Find(name)?.Value.Quantity.Value ?? double.NaN);

    /// <param name="unit">The unit that it must come out in; null for any.</param>
    public static Formula? Read(Field? field, IReadOnlyList<Symbol> symbols, Unit? unit)
    {
        if (field?.Text() is not { } text)
        {
            return null;
        }

        try
        {
            var expression = ExpressionParser.Parse(text, symbols);
            if (expression.Constant is { } constant && !double.IsFinite(constant))
            {
                field.Reject($"{Names.Quote(text)} is not a finite number", "Check it for a division by zero.");
            }
            else if (expression.In(unit ?? expression.Unit) is { } converted)
            {
                return new Formula(converted, field);
            }
            else
            {
                field.Reject(
                    $"{field.Key} needs {Functions.Describe(unit ?? default)}, but {Names.Quote(text)} is {Functions.Describe(expression.Unit)}",
                    unit == Unit.None ? "Remove the unit." : $"Write it in {unit}.");
            }
        }
        catch (ExpressionException failure)
        {
            field.Reject($"{field.Key}: {failure.Message}", failure.Remedy);
        }

        return null;
    }

    public static IReadOnlyList<Symbol> SymbolsOf(IEnumerable<Variable> variables) =>
        [.. variables.Where(variable => variable.Setting.Units.Count == 1).Select(variable => new Symbol(variable.Name, variable.Name, variable.Setting.Units[0]))];
}
