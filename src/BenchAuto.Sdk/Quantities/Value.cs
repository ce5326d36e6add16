namespace BenchAuto.Sdk.Quantities;

/// <summary>What a condition or a setting holds: a quantity, or a word such as <c>ramp</c>.</summary>
public readonly record struct Value
{
    public Value(Quantity quantity) => Quantity = quantity;

    public Value(string text) => Text = text;

    public Quantity Quantity { get; }

    /// <summary>The word, or null if this is a quantity.</summary>
    public string? Text { get; }

    /// <summary>Equality that forgives rounding and letter case.</summary>
    public bool Matches(Value other) => Text is not null || other.Text is not null
        ? string.Equals(Text, other.Text, StringComparison.OrdinalIgnoreCase)
        : other.Quantity.In(Quantity.Unit) is { } number && Math.Abs(number - Quantity.Value) <= 1e-9 * Math.Abs(number);

    public override string ToString() => Text ?? Quantity.ToString();
}
