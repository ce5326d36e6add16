using BenchAuto.Instruments.Common;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Instruments.Keysight.SourceMeters;

internal sealed class B2900Emulator : SourceMeterEmulator
{
    private static readonly string[] AllElements = ["VOLTage", "CURRent", "RESistance", "TIME", "STATus", "SOURce"];

    private string[] elements = AllElements;

    public B2900Emulator(IEmulatedBench bench)
        : base(bench, $"Keysight Technologies,B2902A,{bench.SerialNumber},3.4.2011.5100", B2900Plugin.Ranges, 2)
    {
        Limit("SENSe#:CURRent[:DC]:PROTection", isCurrent: true, 10e-9);
        Limit("SENSe#:VOLTage[:DC]:PROTection", isCurrent: false, 0.02);
        Property("OUTPut#:PROTection[:STATe]", call => Of(call).TripsOff = call.Flag(), call => Of(call).TripsOff ? "1" : "0");
        Command("OUTPut#:ON:AUTO", call => Of(call).TurnsItselfOn = call.Flag());
        Command("SENSe#:REMote", call => call.Flag());
        Command("SENSe#:FUNCtion[:ON]", call => call.Choice("VOLTage", "CURRent"));
        Command("FORMat:ELEMents:SENSe", call => elements = Array.FindAll(AllElements, element => Enumerable.Range(0, call.Parameters.Count).Any(index => call.Is(element, index))));
        Query("MEASure?", call => Read(call, elements));
        Array.ForEach(Functions, function => Query($"MEASure:{function.Name}[:DC]?", call => Read(call, [function.Name])));
    }

    protected override void Reset()
    {
        base.Reset();
        elements = AllElements;
    }

    private string Read(ScpiCall call, string[] wanted)
    {
        var channel = Of(call with { Channel = call.Parameters switch { [] or ["(@1)"] => 1, ["(@2)"] => 2, _ => throw new ScpiException(-224, "Illegal parameter value") } });
        channel.IsOn |= channel.TurnsItselfOn;
        Apply();
        var (volts, amperes) = Measure(channel);
        return string.Join(',', wanted.Select(element => Format(element switch { "VOLTage" => volts, "CURRent" => amperes, "SOURce" => channel[channel.IsCurrent].Level, "RESistance" => 9.91e37, _ => 0 })));
    }
}
