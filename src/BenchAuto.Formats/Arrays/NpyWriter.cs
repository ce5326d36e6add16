using System.Runtime.InteropServices;
using System.Text;

namespace BenchAuto.Formats.Arrays;

/// <summary>Writes NumPy's .npy, version 1.0.</summary>
public static class NpyWriter
{
    /// <summary>Writes 32-bit integers if that loses nothing, else doubles.</summary>
    public static void Write(Stream file, double[] samples)
    {
        var areIntegers = Array.TrueForAll(samples, sample => sample == (int)sample);
        var header = $"{{'descr': '<{(areIntegers ? "i4" : "f8")}', 'fortran_order': False, 'shape': ({samples.Length},), }}";

        // The data begins at a multiple of 64 bytes.
        header = header.PadRight(128 - 11) + "\n";
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        file.Write(areIntegers ? MemoryMarshal.AsBytes(Array.ConvertAll(samples, sample => (int)sample).AsSpan()) : MemoryMarshal.AsBytes(samples.AsSpan()));
    }
}
