using BenchAuto.Engine.Input;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Engine.Expressions;

/// <summary>Parses <c>vdd + 0.3 V</c> and the like: quantities, names, + − * / ^, brackets and <see cref="Functions"/>.</summary>
internal sealed class ExpressionParser
{
    public const int Longest = 500;

    private readonly string text;
    private readonly IReadOnlyList<Symbol> symbols;
    private int at;

    private ExpressionParser(string text, IReadOnlyList<Symbol> symbols) => (this.text, this.symbols) = (text, symbols);

    /// <exception cref="ExpressionException">It is malformed, or its dimensions do not agree.</exception>
    public static Expression Parse(string text, IReadOnlyList<Symbol> symbols)
    {
        if (text.Length > Longest)
        {
            throw new ExpressionException($"the expression is longer than the limit of {Longest} characters", "Split it over several derived steps.");
        }

        if (Quantity.TryParse(text, out var quantity, out var problem))
        {
            return Expression.Of(quantity);
        }

        if (text.Contains(',', StringComparison.Ordinal) && !text.Contains('(', StringComparison.Ordinal))
        {
            throw new ExpressionException(problem, "Use a point for decimals and no thousands separator.");
        }

        var parser = new ExpressionParser(text.Replace('\u2212', '-').Replace('×', '*').Replace("**", "^", StringComparison.Ordinal), symbols);
        var expression = parser.Sum();
        return parser.Peek() == '\0' ? expression : throw parser.Unexpected();
    }

    private Expression Sum()
    {
        var sum = Product();
        while (Peek() is '+' or '-')
        {
            var sign = text[at++] == '+' ? 1 : -1;
            var (left, right) = Functions.Agree(sum, Product());
            sum = left.Combine(right, left.Unit, (a, b) => a + sign * b);
        }

        return sum;
    }

    private Expression Product()
    {
        var product = Signed();
        while (Peek() is '*' or '/')
        {
            var (isTimes, factor) = (text[at++] == '*', Signed());
            product = isTimes
                ? product.Combine(factor, product.Unit.Times(factor.Unit), (a, b) => a * b)
                : Functions.Divide(product, factor);
        }

        return product;
    }

    private Expression Signed()
    {
        if (Take('-'))
        {
            var operand = Signed();
            return operand.Map(operand.Unit, value => -value);
        }

        Take('+');
        var atom = Atom();
        return Take('^') ? Functions.Raise(atom, Signed()) : atom;
    }

    private Expression Atom()
    {
        if (Take('('))
        {
            var inner = Sum();
            return Take(')') ? inner : throw Unexpected();
        }

        return char.IsAsciiDigit(Peek()) || Peek() == '.' ? Literal() : char.IsAsciiLetter(Peek()) ? Name() : throw Unexpected();
    }

    private Expression Literal()
    {
        var start = at;
        Skip(letter => char.IsAsciiDigit(letter) || letter == '.');
        if (text.AsSpan(at) is ['e' or 'E', >= '0' and <= '9', ..] or ['e' or 'E', '+' or '-', >= '0' and <= '9', ..])
        {
            at += 2;
            Skip(char.IsAsciiDigit);
        }

        static bool IsUnit(char letter) => char.IsLetter(letter) || letter is '%' or '°' or '√';
        Peek();
        Skip(IsUnit);

        // In "90 kS/s" the slash belongs to the unit; in "1.2 Vpp/gain" it divides.
        var plainEnd = at;
        if (Take('/'))
        {
            Skip(IsUnit);
            if (Quantity.TryParse(text[start..at], out var compound, out _))
            {
                return Expression.Of(compound);
            }
        }

        at = plainEnd;
        return Quantity.TryParse(text[start..at], out var quantity, out var problem)
            ? Expression.Of(quantity)
            : throw new ExpressionException(problem, "Write a number and its unit, such as 1.2 V, 100 uA or 90 kS/s.");
    }

    private Expression Name()
    {
        var start = at;
        Skip(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-');
        var word = text[start..at];

        // A hyphen is part of a name if that makes a known one, and a minus otherwise.
        for (var name = word; ; name = name[..name.LastIndexOf('-')])
        {
            at = start + name.Length;
            if (Peek() == '(' && !name.Contains('-', StringComparison.Ordinal))
            {
                return Functions.Call(name, Arguments());
            }

            if (symbols.FirstOrDefault(symbol => Names.Same(symbol.Spelling, name)) is { } known)
            {
                return Expression.Of(known);
            }

            if (!name.Contains('-', StringComparison.Ordinal))
            {
                return Names.Same(name, "pi")
                    ? Expression.Of(new Quantity(Math.PI, Unit.None))
                    : throw new ExpressionException(
                        $"unknown name {Names.Quote(word)}",
                        symbols.Count > 0 ? Names.Suggest(word, symbols.Select(symbol => symbol.Spelling)) : "Write a number and its unit.");
            }
        }
    }

    private List<Expression> Arguments()
    {
        Take('(');
        var arguments = new List<Expression> { Sum() };
        while (Take(','))
        {
            arguments.Add(Sum());
        }

        return Take(')') ? arguments : throw Unexpected();
    }

    private char Peek()
    {
        Skip(char.IsWhiteSpace);
        return at < text.Length ? text[at] : '\0';
    }

    private bool Take(char letter)
    {
        var isThere = Peek() == letter;
        at += isThere ? 1 : 0;
        return isThere;
    }

    private void Skip(Func<char, bool> isSkipped)
    {
        while (at < text.Length && isSkipped(text[at]))
        {
            at++;
        }
    }

    private ExpressionException Unexpected() => new(
        at < text.Length ? $"{Names.Quote(text)} makes no sense from {Names.Quote(text[at..])}" : $"{Names.Quote(text)} ends too soon",
        "Use quantities, names, + - * / ^ and matching brackets.");
}
