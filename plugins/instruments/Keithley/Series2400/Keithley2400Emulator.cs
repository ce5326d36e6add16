using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Instruments.Keithley.Series2400;

internal sealed class Keithley2400Emulator : SourceMeterEmulator
{
    private const double NotMeasured = 9.91e37;

    private static readonly string[] AllElements = ["VOLTage", "CURRent", "RESistance", "TIME", "STATus"];

    private string[] elements = AllElements;

    public Keithley2400Emulator(IEmulatedBench bench)
        : base(bench, $"KEITHLEY INSTRUMENTS INC.,MODEL 2400,{bench.SerialNumber},C30   Mar 17 2006 09:29:29/A02  /K/J", Keithley2400Plugin.Ranges)
    {
        Limit("[SENSe:]CURRent[:DC]:PROTection", isCurrent: true, 1e-9);
        Limit("[SENSe:]VOLTage[:DC]:PROTection", isCurrent: false, 200e-6);
        Array.ForEach(Functions, function => Command($"SOURce:{function.Name}:MODE", call => call.Choice("FIXed")));
        Command("ROUTe:TERMinals", call => call.Choice("FRONt", "REAR"));
        Command("SYSTem:RSENse", call => call.Flag());
        Command("[SENSe:]FUNCtion[:ON]", call => Array.ForEach(Functions, function => Of(call)[function.IsCurrent].IsSensed = Names(call, function.Name) ? true : Of(call)[function.IsCurrent].IsSensed));
        Command("FORMat:ELEMents", call => elements = Array.FindAll(AllElements, element => Names(call, element)));
        Query("READ?", Read);
    }

    protected override void Reset()
    {
        base.Reset();
        elements = AllElements;
    }

    /// <summary>A fixed measurement range below the limit is itself a limit.</summary>
    protected override double LimitOf(Side limited) => Math.Min(limited.Limit, 1.05 * limited.Range?.FullScale ?? double.PositiveInfinity);

    protected override string FormatError(int code, string text) => FormattableString.Invariant($"{code:+0;-0;0},\"{text}\"");

    private static bool Names(ScpiCall call, string mnemonic) => Enumerable.Range(0, call.Parameters.Count).Any(index => call.Is(mnemonic, index));

    private string Read(ScpiCall call)
    {
        var channel = Of(call).IsOn ? Of(call) : throw new ScpiException(803, "Not permitted with OUTPUT off");
        var (volts, amperes) = Measure(channel);
        double Shown(bool isCurrent, double measured) => channel[isCurrent].IsSensed ?? isCurrent ? measured : channel.IsCurrent == isCurrent ? channel[isCurrent].Level : NotMeasured;
        return string.Join(',', elements.Select(element => Format(element switch
        {
            "VOLTage" => Shown(false, volts),
            "CURRent" => Shown(true, amperes),
            "RESistance" => NotMeasured,
            "STATus" when IsInCompliance(channel) => 8,
            _ => 0,
        })));
    }
}
