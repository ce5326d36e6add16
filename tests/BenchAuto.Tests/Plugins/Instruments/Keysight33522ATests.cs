using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Plugins.Instruments;

public class Keysight33522ATests
{
    [Test]
    public async Task Left_at_50_ohms_it_doubles_amplitude_and_offset_and_the_load_setting_only_rescales_the_numbers()
    {
        await using var awg = new EmulatedInstrument("keysight-33522a");
        awg.Say("VOLT 1;:VOLT:OFFS 500 mV;:OUTPut1:STATe ON");
        var before = awg.Output("1");
        Assert.That((before.Low, before.High), Is.EqualTo((0.0, 2.0)).Within(0.02));
        Assert.That(awg.Say("outp:load inf;load?;:volt?"), Does.StartWith("+9.9").And.EndWith(";+2.0000000000000000E+00"));
        Assert.That(awg.Output("1"), Is.SameAs(before));
    }

    [TestCase("VOLTA 1", -113)]
    [TestCase("smua.reset()", -113)]
    [TestCase("OUTP3 ON", -114)]
    [TestCase("VOLT", -109)]
    [TestCase("VOLT high", -104)]
    [TestCase("FUNC COS", -224)]
    [TestCase("VOLT 11", -222)]
    [TestCase("FREQ 1 MHZ;FUNC TRI", -221)]
    public async Task The_emulator_queues_the_standard_errors(string command, int code)
    {
        await using var awg = new EmulatedInstrument("keysight-33522a");
        awg.Say(command);
        Assert.That(awg.Say("SYST:ERR?;ERR?"), Does.StartWith($"{code},").And.EndWith("+0,\"No error\""));
    }

    [Test]
    public async Task Two_channels_are_in_antiphase_only_once_aligned()
    {
        await using var awg = new EmulatedInstrument("keysight-33522a");
        var driver = await awg.ConnectAsync();
        await driver.ResetAsync(["1", "2"], default);
        foreach (var port in new[] { "1", "2" })
        {
            await ((IGenerator)driver.Role(port)).SetAsync(new Waveform(Shape.Sine, 1400, 1, 0) { IsInverted = port == "2" }, default);
            await ((IGenerator)driver.Role(port)).TurnOnAsync(default);
        }

        double CommonMode() => awg.Output("1").Plus(awg.Output("2")).Sinusoids[0].Amplitude.Magnitude;
        Assert.That(CommonMode(), Is.GreaterThan(0.1));
        await ((IGenerator)driver.Role("1")).AlignAsync(default);
        Assert.That(CommonMode(), Is.LessThan(0.01));
    }

    [Test]
    public async Task Another_instrument_at_the_address_is_refused() => await Assert.ThatAsync(
        () => new ScriptedInstrument("*IDN? -> KEITHLEY INSTRUMENTS,MODEL 2450,04451269,1.7.7b").ConnectAsync("keysight-33522a"),
        Throws.TypeOf<BenchException>().With.Message.Contains("MODEL 2450"));
}
