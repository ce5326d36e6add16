using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Measurements;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Measurements.Converter.Stimuli;

/// <summary>The input that a step drives, and the codes that it leads to.</summary>
/// <param name="FullScale">Nominal, peak to peak.</param>
internal sealed record AdcInput(Pin Pin, double FullScale, CodeOutput Output)
{
    /// <summary>Captures are held in memory, several at a time for the reference.</summary>
    public const int MostSamples = 1 << 24;

    public static Setting<string> Name { get; } = Setting.Text("input", "The pin to drive, if the chip has several inputs");

    /// <summary>The nominal size of a code.</summary>
    public double Lsb => FullScale / Output.Codes;

    public static AdcInput Of(Point point)
    {
        var inputs = point.Chip.Pins.Where(pin => pin.IsInput).ToList();
        var pin = point.Settings.Has(Name) ? point.Chip.Find(point.Settings.Get(Name)) : inputs is [var only] ? only : null;
        return pin is not { IsInput: true } ? throw new SettingException(Name, "it is not clear which input to drive", $"Set 'input' to one of the chip's inputs: {string.Join(", ", inputs.Select(input => input.Name))}.")
            : pin.FullScale is not { } fullScale ? throw new SettingException(null, $"the range of {pin.Name} is not known", "Give the pin a 'full-scale' in the chip file.")
            : new AdcInput(pin, fullScale, point.Chip.Output ?? throw new SettingException(null, "the chip puts out no codes", "Describe its 'output' in the chip file."));
    }

    /// <summary>
    /// The nearest number of cycles that shares no factor with the record's length, so that every sample falls on another phase.
    /// </summary>
    public static int CoherentCycles(double cycles, int samples) => Enumerable.Range((int)cycles - 32, 66)
        .Where(whole => whole > 0 && 2 * whole < samples && System.Numerics.BigInteger.GreatestCommonDivisor(whole, samples).IsOne)
        .DefaultIfEmpty(1).MinBy(whole => Math.Abs(whole - cycles));
}
