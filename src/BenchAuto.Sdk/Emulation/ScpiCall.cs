using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Sdk.Emulation;

/// <summary>The channel and parameters of one received command. A parameter of the wrong sort raises the standard error.</summary>
public sealed record ScpiCall(int Channel, IReadOnlyList<string> Parameters)
{
    public string Text(int index = 0) =>
        index < Parameters.Count ? Parameters[index].Trim('"', '\'') : throw new ScpiException(-109, "Missing parameter");

    public bool Is(string mnemonic, int index = 0) => ScpiHeader.IsFormOf(Text(index), mnemonic);

    /// <summary>A number, with an optional unit, or MINimum or MAXimum. The range is not enforced, since instruments differ in how.</summary>
    public double Number(double min, double max, int index = 0)
    {
        if (Is("MINimum", index) || Is("MAXimum", index))
        {
            return Is("MINimum", index) ? min : max;
        }

        // In SCPI, M is milli except in MHZ and MOHM, whatever the case.
        var text = Text(index).ToUpperInvariant();
        text = text.EndsWith("MHZ", StringComparison.Ordinal) || text.EndsWith("MOHM", StringComparison.Ordinal) ? text : text.Replace('M', 'm');
        return Quantity.TryParse(text, out var quantity, out _) ? quantity.Value : throw new ScpiException(-104, "Data type error");
    }

    public bool Flag(int index = 0) => Is("ON", index) || (!Is("OFF", index) && Math.Round(Number(0, 1, index)) != 0);

    /// <summary>The data of a block of stated length.</summary>
    public byte[] Block(int index) => index < Parameters.Count && ScpiText.BlockAt(Parameters[index]) is var (head, length) && head + length == Parameters[index].Length
        ? System.Text.Encoding.Latin1.GetBytes(Parameters[index], head, length)
        : throw new ScpiException(-161, "Invalid block data");

    /// <summary>A number that must be within a range.</summary>
    public double Within(double min, double max, int index = 0) =>
        Number(min, max, index) is var number && number >= min && number <= max ? number : throw new ScpiException(-222, "Data out of range");

    /// <summary>The short form of whichever mnemonic was sent, such as SIN for <c>SINusoid</c>.</summary>
    public string Choice(params string[] mnemonics) =>
        ScpiHeader.ShortForm(mnemonics.FirstOrDefault(mnemonic => Is(mnemonic)) ?? throw new ScpiException(-224, "Illegal parameter value"));
}

/// <summary>Thrown by an emulator's handler to refuse a command and queue an error.</summary>
public sealed class ScpiException(int code, string message) : Exception(message)
{
    public int Code { get; } = code;
}
