using BenchAuto.Engine.Expressions;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Tests.Engine;

public class ExpressionTests
{
    private static readonly Dictionary<string, Quantity> Values = new()
    {
        ["vdd"] = Quantity.Parse("1.2 V"),
        ["gain"] = Quantity.Parse("4"),
        ["rate"] = Quantity.Parse("90 kS/s"),
        ["low-gain.enob"] = Quantity.Parse("7 bit"),
        ["power"] = Quantity.Parse("9 uW"),
    };

    private static Expression Parse(string text) => ExpressionParser.Parse(text, [.. Values.Select(pair => new Symbol(pair.Key, pair.Key, pair.Value.Unit))]);

    [TestCase("vdd + 0.3 V", 1.5, "V")]
    [TestCase("VDD-300mV", 0.9, "V")]
    [TestCase("1.2 Vpp/gain", 0.3, "Vpp")]
    [TestCase("9 * rate", 810e3, "S/s")]
    [TestCase("rate / 90 kS/s", 1, "")]
    [TestCase("-2^2 + 2^3^2", 508, "")]
    [TestCase("8 / 4 / 2 - 1 - 1", -1, "")]
    [TestCase("power / (2^low-gain.enob * rate)", 1e-10 / 128, "J")]
    [TestCase("walden(power, low_gain.enob, rate)", 1e-10 / 128, "J")]
    [TestCase("schreier(50 dB, 9 kHz, power)", 140, "dB")]
    [TestCase("db(10) + 3", 23, "dB")]
    [TestCase("1 Vpp / 1 Vp", 0.5, "")]
    [TestCase("1 uVrms / sqrt(100 Hz)", 1e-7, "V/√Hz")]
    [TestCase("max(vdd, 2 V) * 50 %", 1, "V")]
    public void Values_and_units_follow_the_arithmetic(string text, double value, string unit)
    {
        var expression = Parse(text);
        Assert.That(expression.Evaluate(name => Values[name].Value), Is.EqualTo(value).Within(1e-9).Percent);
        Assert.That(expression.Unit.Symbol, Is.EqualTo(unit));
    }

    [TestCase("vdd + 0.3", "cannot be added")]
    [TestCase("vdd + 1 mA", "cannot be added")]
    [TestCase("vd / 2", "unknown name 'vd'")]
    [TestCase("(vdd", "ends too soon")]
    [TestCase("vdd ^ gain", "no definite unit")]
    [TestCase("walden(rate, 7, power)", "needs a value in W")]
    public void Mistakes_are_found_when_it_is_parsed(string text, string message) =>
        Assert.That(() => Parse(text), Throws.TypeOf<ExpressionException>().With.Message.Contains(message));
}
