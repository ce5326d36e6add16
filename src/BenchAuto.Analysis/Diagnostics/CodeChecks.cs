using System.Runtime.InteropServices;

namespace BenchAuto.Analysis.Diagnostics;

/// <summary>Faults of the digital path, whatever the stimulus.</summary>
public static class CodeChecks
{
    /// <summary>A capture buffer that replays one block.</summary>
    /// <param name="longest">The longest block that counts.</param>
    public static Diagnosis? Repeating(ReadOnlySpan<double> samples, RecordFacts facts, int longest = int.MaxValue)
    {
        const int Probe = 24;
        const int MostCandidates = 256;
        var bits = MemoryMarshal.Cast<double, long>(samples);
        var end = bits.Length - Probe;
        if (end < 2 * Probe || !bits[(bits.Length / 2)..].ContainsAnyExcept(bits[^1]))
        {
            return null;
        }

        // From the end backward, since a buffer may start out right.
        for (var (candidate, limit) = (0, bits.Length - 1); candidate < MostCandidates && bits[..limit].LastIndexOf(bits[end..]) is >= 0 and var match; candidate++)
        {
            var (period, start) = (end - match, match);
            while (start > 0 && bits[start - 1] == bits[start - 1 + period])
            {
                start--;
            }

            if (period <= longest && bits.Length - start - period >= Math.Max(bits.Length / 4, 4 * Probe))
            {
                return Diagnosis.Of(
                    "repeating",
                    $"From sample {facts.FirstSample + start} the same {period} samples repeat exactly, so the record holds less than it seems to. Check the capture buffer, or use a number of cycles that shares no factor with the length.");
            }

            limit = match + Probe - 1;
        }

        return null;
    }

    /// <summary>Bits that never change, though the codes range well beyond them.</summary>
    public static Diagnosis? StuckBits(ReadOnlySpan<double> samples, RecordFacts facts)
    {
        var (ever, always, low, high) = (0L, -1L, long.MaxValue, long.MinValue);
        var distinct = new HashSet<long>();
        foreach (var sample in samples)
        {
            var code = (long)sample;
            if (code != sample || Math.Abs(sample) > 1e15)
            {
                return null;
            }

            (ever, always, low, high) = (ever | code, always & code, Math.Min(low, code), Math.Max(high, code));
            _ = distinct.Count < 24 && distinct.Add(code);
        }

        var padding = long.TrailingZeroCount(ever) >= (facts.Bits is null ? 2 : 4) ? (int)long.TrailingZeroCount(ever) : 0;
        var stuck = Enumerable.Range(padding, 52).Where(bit => distinct.Count >= 24 && bit < 52 && 4L << bit <= high - low + 1 + (1L << bit) && (((ever ^ always) >> bit) & 1) == 0).ToList();
        return stuck.Count == 0 ? null : Diagnosis.Of(
            "stuck-bits",
            $"{string.Join(", ", stuck.Select(bit => $"Bit {bit} is always {(always >> bit) & 1}"))}, throughout the record. Check the data lines and the word's alignment.");
    }

    internal static bool IsBitstream(ReadOnlySpan<double> samples) =>
        samples.IndexOfAnyExcept(samples[0]) is >= 0 and var other && !samples.ContainsAnyExcept(samples[0], samples[other]);
}
