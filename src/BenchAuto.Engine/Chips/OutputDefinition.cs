using BenchAuto.Engine.Expressions;
using BenchAuto.Engine.Input;
using BenchAuto.Formats.Decoding;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Chips;

/// <summary>Decodes the traces of <see cref="OutputDefinition.Lines"/>, in that order.</summary>
internal delegate DecodeReport OutputDecoder(IReadOnlyList<LogicTrace> traces, Chip chip, WordSink sink);

/// <summary>How codes leave the chip.</summary>
internal sealed record OutputDefinition(IReadOnlyList<string> Lines, int Bits, bool IsTwosComplement, Formula Rate, Formula? FullScale, OutputDecoder Decode)
{
    /// <summary>Bits of a word below the code, such as padding.</summary>
    public int Shift { get; init; }

    /// <summary>Bits in a word on the wire.</summary>
    public int WordBits { get; init; }

    /// <summary>From 0 to 2^bits − 1, whatever the coding.</summary>
    public double Code(ulong word) => ((word >> Shift) & ((1UL << Bits) - 1)) ^ (IsTwosComplement ? 1UL << (Bits - 1) : 0);

    public static OutputDefinition? Read(Field field, IReadOnlyList<PinDefinition> pins, IReadOnlyList<Symbol> symbols, IEdgeDecoder? plugin)
    {
        if (field.Section() is not { } section)
        {
            return null;
        }

        var outputs = pins.Where(pin => pin.Kind == PinKind.DigitalOutput).Select(pin => pin.Name).ToList();
        var protocol = section.Required("protocol")?.Choice(plugin is null ? ["spi"] : ["spi", "plugin"]);
        var bits = section.Required("bits")?.Integer(1, 32) ?? 1;
        var wordBits = section["word-bits"]?.Integer(bits, 64) ?? bits;
        var shift = section["shift"]?.Integer(0, wordBits - bits) ?? 0;
        var isSigned = section["coding"]?.Choice("offset-binary", "twos-complement") == "twos-complement";
        var fullScale = PinReader.ReadSpan(section["full-scale"], symbols);

        // Unless it is stated, the nominal rate is the setting of that name.
        var rateField = section["rate"] ?? (symbols.Any(symbol => symbol.Name == "rate") ? field with { Key = "rate", Node = new ScalarNode(field.Where, "rate") } : section.Required("rate"));
        var rate = Formula.Read(rateField, symbols, Unit.Hertz);
        var (lines, decode) = protocol == "plugin" && plugin is not null ? (outputs, ByPlugin(plugin, outputs)) : ReadSpi(section, outputs, wordBits);
        if (lines.Distinct().Count() < lines.Count)
        {
            field.Reject("the output uses one pin for two of its lines", "Name a different pin for each.");
        }

        section.Close();
        return rate is null || protocol is null ? null : new OutputDefinition(lines, bits, isSigned, rate, fullScale, decode) { Shift = shift, WordBits = wordBits };
    }

    private static (List<string> Lines, OutputDecoder Decode) ReadSpi(Section section, List<string> outputs, int wordBits)
    {
        var lines = new[] { section.Required("clock"), section.Required("data"), section["select"] }.Select(line => line?.Choice(outputs)).OfType<string>().ToList();
        var decoder = new SpiDecoder(wordBits, section["mode"]?.Integer(0, 3) ?? 0)
        {
            IsLsbFirst = section["first-bit"]?.Choice("msb", "lsb") == "lsb",
            IsSelectActiveHigh = section["select-level"]?.Choice("low", "high") == "high",
        };
        return (lines, (traces, _, sink) => decoder.Decode(traces[0], traces[1], traces.ElementAtOrDefault(2), sink));
    }

    private static OutputDecoder ByPlugin(IEdgeDecoder plugin, List<string> lines) => (traces, chip, sink) =>
    {
        var (words, first, last) = plugin.Decode(lines.Zip(traces).ToDictionary(), chip);
        for (var i = 0; i < words.Count; i++)
        {
            sink(words[i], double.Lerp(first, last, i / Math.Max(words.Count - 1.0, 1)));
        }

        return new DecodeReport(words.Count, default, default);
    };
}
