using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Instruments.Keithley.Series2400;

/// <summary>In the SCPI language, which has none of the 2400's protection or format commands.</summary>
internal sealed class Keithley2450Emulator : SourceMeterEmulator
{
    public Keithley2450Emulator(IEmulatedBench bench)
        : base(bench, $"KEITHLEY INSTRUMENTS,MODEL 2450,{bench.SerialNumber},1.7.7b", Keithley2450Plugin.Ranges)
    {
        Query("*LANG?", _ => "SCPI");
        Limit("SOURce:VOLTage:ILIMit", isCurrent: true, 1e-9);
        Limit("SOURce:CURRent:VLIMit", isCurrent: false, 0.02);
        foreach (var (name, _) in Functions)
        {
            Command($"SOURce:{name}:READ:BACK", call => call.Flag());
            Command($"[SENSe:]{name}:RSENse", call => call.Flag());
        }

        Command("ROUTe:TERMinals", call => call.Choice("FRONt", "REAR"));
        Command("[SENSe:]FUNCtion[:ON]", call => Of(call)[false].IsSensed = call.Choice("VOLTage", "CURRent") == "VOLT");
        Query("READ?", Read);
    }

    protected override string FormatError(int code, string text) => FormattableString.Invariant($"{code},\"{text};{(code == 0 ? 0 : 1)};0 0\"");

    private string Read(ScpiCall call)
    {
        var (volts, amperes) = Measure(Of(call));
        var (reading, source) = (Of(call)[false].IsSensed == true ? volts : amperes, Of(call).IsCurrent ? amperes : volts);
        return call.Parameters.Count < 2 ? Format(reading) : string.Join(',', Enumerable.Range(1, call.Parameters.Count - 1).Select(
            index => Format(call.Is("SOURce", index) ? source : call.Is("READing", index) ? reading : throw new ScpiException(-224, "Illegal parameter value"))));
    }
}
