using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Expressions;

/// <summary>Gives the value of a name.</summary>
internal delegate double Lookup(string name);

/// <summary>Arithmetic whose dimensions were checked when it was parsed.</summary>
/// <param name="Names">The names that it uses.</param>
internal sealed record Expression(Unit Unit, IReadOnlyList<string> Names, Func<Lookup, double> Evaluate)
{
    /// <summary>The value, if it uses no names.</summary>
    public double? Constant => Names.Count == 0 ? Evaluate(_ => double.NaN) : null;

    public static Expression Of(Quantity quantity) => new(quantity.Unit, [], _ => quantity.Value);

    public static Expression Of(Symbol symbol) => new(symbol.Unit, [symbol.Name], lookup => lookup(symbol.Name));

    public Expression Map(Unit unit, Func<double, double> operation) => new(unit, Names, lookup => operation(Evaluate(lookup)));

    public Expression Combine(Expression other, Unit unit, Func<double, double, double> operation) =>
        new(unit, [.. Names.Union(other.Names)], lookup => operation(Evaluate(lookup), other.Evaluate(lookup)));

    /// <summary>The same in another unit, or null if that measures something else.</summary>
    public Expression? In(Unit unit) => (Constant == 0 && Unit == Unit.None ? 1 : Unit.FactorTo(unit)) switch
    {
        null => null,
        1 => this with { Unit = unit },
        var factor => Map(unit, value => value * factor.Value),
    };
}

/// <summary>A name that an expression may use.</summary>
/// <param name="Spelling">As it is written, which may be a short form.</param>
/// <param name="Name">As it is looked up.</param>
internal sealed record Symbol(string Spelling, string Name, Unit Unit);

internal sealed class ExpressionException(string message, string remedy) : Exception(message)
{
    public string Remedy { get; } = remedy;
}
