using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Tests.Plugins.Instruments;

/// <summary>What every source meter's driver must do, against its emulator and a 1 kΩ load.</summary>
[TestFixtureSource(typeof(Drivers), nameof(Drivers.Sources))]
public class SourceMeterConformance(string driver)
{
    [TestCase(false, 1.2, 10e-3, 1.2, false)]
    [TestCase(false, -1.2, 10e-3, -1.2, false)]
    [TestCase(false, 2.4, 1e-3, 1, true)]
    [TestCase(true, 1e-3, 5, 1, false)]
    [TestCase(true, 1e-3, 0.4, 0.4, true)]
    public async Task It_obeys_Ohms_law_within_its_accuracy_and_reports_compliance(bool isCurrent, double level, double limit, double volts, bool isInCompliance)
    {
        await using var unit = new EmulatedInstrument(driver) { Load = 1e3 };
        var (port, meter) = await Drivers.OpenAsync<SourceMeterPort, ISourceMeter>(unit);
        if (port.IsSupply && (isCurrent || level < 0))
        {
            await Assert.ThatAsync(() => meter.SetAsync(new DcSource(isCurrent, level, limit), default), Throws.TypeOf<BenchException>());
            return;
        }

        await meter.SetAsync(new DcSource(isCurrent, level, limit), default);
        Assert.That(unit.Regulated.GetValueOrDefault(port.Name), Is.Null, "Setting must not turn it on.");
        await meter.TurnOnAsync(default);

        var reading = await meter.MeasureAsync(1, default);
        Assert.That(reading.Volts, Is.EqualTo(volts).Within(reading.VoltsAccuracy + 5e-4 * Math.Abs(volts)));
        Assert.That(reading.Amperes, Is.EqualTo(volts / 1e3).Within(reading.AmperesAccuracy + 5e-7 * Math.Abs(volts)));
        Assert.That(await meter.IsInComplianceAsync(default), Is.EqualTo(isInCompliance));
    }

    [Test]
    public async Task A_level_out_of_range_is_an_error()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, meter) = await Drivers.OpenAsync<SourceMeterPort, ISourceMeter>(unit);
        await Assert.ThatAsync(() => meter.SetAsync(new DcSource(false, 2 * port.MaxVolts, 1e-3), default), Throws.TypeOf<BenchException>());
    }

    [Test]
    public async Task Connecting_leaves_the_output_alone_and_a_new_connection_can_turn_it_off()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, meter) = await Drivers.OpenAsync<SourceMeterPort, ISourceMeter>(unit);
        await meter.SetAsync(new DcSource(false, 1, 1e-3), default);
        await meter.TurnOnAsync(default);
        unit.Say("nonsense that queues an error");

        var output = (IOutput)(await unit.ConnectAsync()).Role(port.Name);
        Assert.That(await output.IsOnAsync(default), Is.True);
        await output.TurnOffAsync(default);
        Assert.That((await output.IsOnAsync(default), unit.Regulated[port.Name]), Is.EqualTo((false, (DcSource)null)));
    }
}
