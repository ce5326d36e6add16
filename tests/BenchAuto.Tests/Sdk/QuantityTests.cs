using BenchAuto.Sdk.Quantities;
using CsCheck;

namespace BenchAuto.Tests.Sdk;

public class QuantityTests
{
    [TestCase("1.2 V", 1.2, "V")]
    [TestCase("1.2v", 1.2, "V")]
    [TestCase("1,2 V", 1.2, "V")]
    [TestCase("100uA", 1e-4, "A")]
    [TestCase("100 \u00B5A", 1e-4, "A")]
    [TestCase("100 \u03BCA", 1e-4, "A")]
    [TestCase("100 UA", 1e-4, "A")]
    [TestCase("90 kS/s", 9e4, "S/s")]
    [TestCase("90 ksps", 9e4, "S/s")]
    [TestCase("150 mVpp", 0.15, "Vpp")]
    [TestCase("\u22121 dBFS", -1, "dBFS")]
    [TestCase("100 fF", 1e-13, "F")]
    [TestCase("1 MΩ", 1e6, "Ω")]
    [TestCase("10 MHZ", 1e7, "Hz")]
    [TestCase("10 mHz", 0.01, "Hz")]
    [TestCase("2 min", 120, "s")]
    [TestCase("5 %", 0.05, "%")]
    [TestCase("1e-3 s", 1e-3, "s")]
    [TestCase("0x1F", 31, "")]
    public void Quantities_read_as_people_type_them(string text, double value, string unit) =>
        Assert.That(Quantity.Parse(text), Is.EqualTo(new Quantity(value, Unit.FromSymbol(unit))));

    [TestCase("10 mhz", "milli or mega")]
    [TestCase("150 MV", "mega")]
    [TestCase("1,400 Hz", "1.400 or 1400")]
    [TestCase("3 furlongs", "not a unit")]
    [TestCase("3 mdB", "not a unit")]
    [TestCase("NaN", "not a number")]
    [TestCase("1e999 V", "too large")]
    public void What_is_ambiguous_or_wrong_is_refused_with_the_reason(string text, string reason)
    {
        Assert.That(Quantity.TryParse(text, out _, out var problem), Is.False);
        Assert.That(problem, Does.Contain(reason));
    }

    [TestCase("1 Vp", "Vpp", 2)]
    [TestCase("90 kS/s", "Hz", 9e4)]
    [TestCase("1 Vrms", "Vpp", null)]
    [TestCase("1 V", "Vpp", null)]
    [TestCase("1 Vpp", "Vrms", null)]
    [TestCase("-1 dBFS", "dB", null)]
    [TestCase("1.2", "V", null)]
    public void Conversion_never_confuses_conventions(string text, string unit, double? expected) =>
        Assert.That(Quantity.Parse(text).In(Unit.FromSymbol(unit)), Is.EqualTo(expected));

    [Test]
    [SetCulture("de-DE")]
    public void Text_does_not_depend_on_the_culture() => Assert.That(Quantity.Parse("1520.5 nW").ToString(), Is.EqualTo("1.5205 µW"));

    [Test]
    public void What_is_written_reads_back() => Gen.Select(Gen.Double[1, 10], Gen.Int[-15, 2]).Sample(
        (digits, exponent) => new Quantity(digits * Math.Pow(10, exponent), Unit.Ampere) is var written
            && Math.Abs(Quantity.Parse(written.ToString(12)).Value / written.Value - 1) < 1e-10,
        seed: "0000quantity");
}
