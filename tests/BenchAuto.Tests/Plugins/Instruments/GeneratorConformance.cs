using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Tests.Plugins.Instruments;

/// <summary>What every generator's driver must do, against its emulator.</summary>
[TestFixtureSource(typeof(Drivers), nameof(Drivers.Generators))]
public class GeneratorConformance(string driver)
{
    [Test]
    public async Task An_open_circuit_gets_each_waveform_and_nothing_beyond_it_on_the_way()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, generator) = await Drivers.OpenAsync<GeneratorPort, IGenerator>(unit);
        Waveform[] waveforms =
        [
            new(Shape.Sine, 1400.757, 1.2, 0.6), new(Shape.Sine, 900, 0.1, 1.15), Waveform.Clock(Math.Min(810e3, port.MaxFrequency), 1.2),
            new(Shape.Triangle, 5, 0.2, 0.1), new(Shape.Sine, 1e3, 1.2, 0.6), Waveform.Dc(1.2), new(Shape.Sine, 1e3, 0.1, 1.1),
        ];
        foreach (var waveform in waveforms.Where(waveform => waveform.Shape != Shape.Triangle || port.MaxRampFrequency > 0))
        {
            await generator.SetAsync(waveform, default);
            await generator.TurnOnAsync(default);
            var (signal, slack) = (unit.Output(port.Name), port.AmplitudeAccuracy.At(waveform.PeakToPeak) / 2 + port.OffsetAccuracy.At(waveform.Offset));
            Assert.That((signal.Low, signal.High), Is.EqualTo((waveform.Low, waveform.High)).Within(slack), $"{waveform}");
            Assert.That(signal.Frequency, Is.EqualTo(waveform.Frequency).Within(0.01).Percent);
        }

        var seen = unit.History.Select(entry => entry.Signal).OfType<Signal>().ToList();
        Assert.That((seen.Min(signal => signal.Low), seen.Max(signal => signal.High)), Is.EqualTo((0.0, 1.2)).Within(0.03));
    }

    [Test]
    public async Task Its_distortion_is_there_and_within_the_stated_figure()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, generator) = await Drivers.OpenAsync<GeneratorPort, IGenerator>(unit);
        await generator.SetAsync(new Waveform(Shape.Sine, 1e3, 1, 0), default);
        await generator.TurnOnAsync(default);
        var harmonics = Math.Sqrt(unit.Output(port.Name).Sinusoids.Skip(1).Sum(part => Math.Pow(part.Amplitude.Magnitude, 2))) / 0.5;
        Assert.That(harmonics, Is.InRange(port.Distortion / 2, port.Distortion));
    }

    [Test]
    public async Task An_arbitrary_waveform_arrives_sample_for_sample_and_another_can_follow()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, generator) = await Drivers.OpenAsync<GeneratorPort, IGenerator>(unit);
        foreach (var count in new[] { 5000, 8 })
        {
            double[] samples = [.. Enumerable.Range(0, count).Select(i => Math.Sin(i * i * 0.37))];
            await generator.SetAsync(new Waveform(Shape.Arbitrary, 125, 2, 1) { Samples = samples }, default);
            await generator.TurnOnAsync(default);
            await generator.AlignAsync(default);
            var pattern = unit.Output(port.Name).Patterns.Single();
            Assert.That(pattern.Frequency, Is.EqualTo(125).Within(0.01).Percent);

            // A generator that cannot be aligned starts anywhere in the period.
            var start = Enumerable.Range(0, count).MinBy(shift => Enumerable.Range(0, 8).Sum(i => Math.Abs(pattern.Volts[(i + shift) % count] - samples[i])));
            Assert.That(pattern.Volts[start..].Concat(pattern.Volts[..start]), Is.EqualTo(samples).Within(port.AmplitudeAccuracy.At(1)));
        }
    }

    [Test]
    public async Task An_amplitude_out_of_range_is_an_error()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, generator) = await Drivers.OpenAsync<GeneratorPort, IGenerator>(unit);
        await Assert.ThatAsync(() => generator.SetAsync(new Waveform(Shape.Sine, 1e3, 3 * port.MaxVolts, 0), default), Throws.TypeOf<BenchException>());
    }

    [Test]
    public async Task Connecting_leaves_the_output_alone_and_a_new_connection_can_turn_it_off()
    {
        await using var unit = new EmulatedInstrument(driver);
        var (port, generator) = await Drivers.OpenAsync<GeneratorPort, IGenerator>(unit);
        await generator.SetAsync(Waveform.Dc(1), default);
        Assert.That(unit.Output(port.Name), Is.Null, "Setting must not turn it on.");
        await generator.TurnOnAsync(default);
        unit.Say("NONSENSE");

        var output = (IOutput)(await unit.ConnectAsync()).Role(port.Name);
        Assert.That(await output.IsOnAsync(default), Is.True);
        await output.TurnOffAsync(default);
        Assert.That((await output.IsOnAsync(default), unit.Output(port.Name)), Is.EqualTo((false, (Signal)null)));
    }
}
