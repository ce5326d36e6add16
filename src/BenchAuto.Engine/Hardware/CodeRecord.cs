using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>What one capture of a logic analyzer decoded to. The transcript keeps this in place of the edges, which are far larger.</summary>
/// <param name="Rate">As measured from the edges.</param>
/// <param name="Fault">Why it cannot be used, if so.</param>
internal sealed record CodeRecord(double[] Codes, double Rate, string? Fault)
{
    public static CodeRecord Parse(string text)
    {
        try
        {
            var parts = text.Split(' ', 4);
            var codes = new uint[Math.Min(int.Parse(parts[0], CultureInfo.InvariantCulture), 1 << 24)];
            using var packed = new DeflateStream(new MemoryStream(Convert.FromBase64String(parts[2])), CompressionMode.Decompress);
            packed.ReadExactly(MemoryMarshal.AsBytes(codes.AsSpan()));
            return new(Array.ConvertAll(codes, code => (double)code), double.Parse(parts[1], CultureInfo.InvariantCulture), parts.ElementAtOrDefault(3));
        }
        catch (Exception failure) when (failure is FormatException or OverflowException or IndexOutOfRangeException or IOException or InvalidDataException)
        {
            throw new BenchException("A line of codes in the transcript is damaged. Use the file as the run wrote it.", failure);
        }
    }

    /// <summary>The count, the rate, the codes as deflated 32-bit words in base 64, and any fault.</summary>
    public string Format()
    {
        using var bytes = new MemoryStream();
        using (var packed = new DeflateStream(bytes, CompressionLevel.Fastest))
        {
            packed.Write(MemoryMarshal.AsBytes(Array.ConvertAll(Codes, code => (uint)code).AsSpan()));
        }

        return FormattableString.Invariant($"{Codes.Length} {Rate:R} {Convert.ToBase64String(bytes.ToArray())}{(Fault is null ? "" : " " + Fault)}");
    }
}
