using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Tests.Plugins.Instruments;

public class Keithley2602ATests
{
    private const string Greeting = """
        localnode.prompts = 0 localnode.showerrors = 0
        *IDN? -> Keithley Instruments Inc., Model 2602A, 1214466, 2.2.6

        """;

    private static async Task<ISourceMeter> PlayAsync(string script) =>
        (ISourceMeter)(await new ScriptedInstrument(Greeting + script, "print(errorqueue.next())", "0.00000e+00\tQueue Is Empty\t0.00000e+00\t1.00000e+00").ConnectAsync("keithley-2602a")).Role("b");

    [Test]
    public async Task A_limit_that_does_not_read_back_stops_before_any_level_is_set()
    {
        var meter = await PlayAsync("smub.source.limiti = 0.001\nprint(smub.source.limiti) -> 1.00000e+00");
        await Assert.ThatAsync(() => meter.SetAsync(new DcSource(false, 5, 1e-3), default), Throws.TypeOf<BenchException>().With.Message.Contains("reads back"));
    }

    [Test]
    public async Task A_reading_is_current_then_voltage_with_the_data_sheets_accuracy()
    {
        var reading = await (await PlayAsync("smub.measure.nplc = 1\nprint(smub.measure.iv()) -> 5.00000e-03\t5.00000e+00")).MeasureAsync(1, default);
        Assert.That((reading.Volts, reading.Amperes, reading.AmperesAccuracy), Is.EqualTo((5.0, 5e-3, 5e-3 * 0.0002 + 2.5e-6)).Within(1e-12));
    }

    [TestCase("print(smua.source.limiti)", "1.00000e+00", 0)]
    [TestCase("smua.source.levelv = 5 x = smua.source.levelv print(x, true)", "5.00000e+00\ttrue", 0)]
    [TestCase("smua.source.levelv", null, -285)]
    [TestCase(":SOUR:VOLT 1", null, -285)]
    [TestCase("smua.source.limit = 1e-3", null, -286)]
    [TestCase("smua.source.levelv = 100", null, 1101)]
    [TestCase("smua.source.limiti = 1e-9", null, 1102)]
    public async Task The_emulator_answers_or_refuses_as_TSP_does(string line, string reply, int error)
    {
        await using var smu = new EmulatedInstrument("keithley-2602a");
        Assert.That(smu.Say(line), Is.EqualTo(reply));
        Assert.That(double.Parse(smu.Say("print(errorqueue.next())").Split('\t')[0], System.Globalization.CultureInfo.InvariantCulture), Is.EqualTo(error));
    }
}
