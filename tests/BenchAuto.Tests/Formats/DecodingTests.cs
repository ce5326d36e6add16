using BenchAuto.Formats.Decoding;
using BenchAuto.Sdk.Signals;
using CsCheck;

namespace BenchAuto.Tests.Formats;

public class DecodingTests
{
    /// <summary>A timing diagram, one character to a sample.</summary>
    private static LogicTrace Line(string levels) =>
        LogicTrace.FromEdges(levels[0] == '1', 0, levels.Length, Enumerable.Range(1, levels.Length - 1).Where(i => levels[i] != levels[i - 1]).Select(i => (double)i).ToArray());

    private static string Stretch(string bits, int times) => string.Concat(bits.Select(bit => new string(bit, times)));

    private static string Repeat(string piece, int times) => string.Concat(Enumerable.Repeat(piece, times));

    private static (List<ulong> Words, DecodeReport Report) Collect(Func<WordSink, DecodeReport> decode)
    {
        var words = new List<ulong>();
        return (words, decode((word, _) => words.Add(word)));
    }

    [Test]
    public void SPI_words_of_any_size_come_back_in_every_mode([Range(0, 3)] int mode, [Values] bool hasSelect)
    {
        var (random, generator) = (new PCG(2, 7), Gen.Select(Gen.Int[1, 64], Gen.ULong.Array[1, 5]));
        for (var round = 0; round < 50; round++)
        {
            var (bits, any) = generator.Generate(random, null, out _);
            var words = Array.ConvertAll(any, word => word >> (64 - bits));

            // In modes 0 and 2 the clock's first edge falls in the middle of a bit; in 1 and 3, at its start.
            var (idle, cycle) = (mode < 2 ? "00" : "11", new[] { "0011", "1100", "1100", "0011" }[mode]);
            var clock = Repeat(idle + idle + Repeat(cycle, bits) + idle, words.Length);
            var data = string.Concat(words.Select(word => "0000" + Stretch(word.ToString($"B{bits}", null), 4) + "00"));
            var select = Repeat("110" + Repeat("0000", bits) + "000", words.Length) + "1";
            Assert.That(Collect(sink => new SpiDecoder(bits, mode).Decode(Line(clock), Line(data), hasSelect ? Line(select) : null, sink)).Words, Is.EqualTo(words));
        }
    }

    [Test]
    public void Clocks_outside_a_frame_are_ignored_and_a_short_frame_is_counted()
    {
        var (words, report) = Collect(sink => new SpiDecoder(3).Decode(
            Line(Repeat("01", 14)), Line(Stretch("11101110011011", 2)), Line(Stretch("01000110010001", 2)), sink));
        Assert.That(words, Is.EqualTo(new[] { 0b101, 0b101 }));
        Assert.That(report.ShortFrames, Is.EqualTo(new Occurrences(1, 18)));
    }

    [Test]
    public void A_glitch_on_the_clock_is_counted_and_placed()
    {
        var clock = Repeat(Stretch("01", 8), 20) + "00010000" + Stretch("1", 8) + Repeat(Stretch("01", 8), 20);
        Assert.That(Collect(sink => new SpiDecoder(8).Decode(Line(clock), Line("0"), null, sink)).Report.Glitches, Is.EqualTo(new Occurrences(1, 323)));
    }

    [Test]
    public void Sampling_on_the_edge_that_launches_the_data_is_noticed([Values(0, 1)] int mode) => Assert.That(
        Collect(sink => new SpiDecoder(8, mode).Decode(Line(Repeat("0011", 64)), Line(Stretch(Repeat("0110", 16), 4)), null, sink)).Report.IsRacing, Is.EqualTo(mode == 1));

    [TestCase(null, new[] { 0b101, 0b011, 0b110 })]
    [TestCase(true, new[] { 0b101, 0b110 })]
    public void I2S_data_lags_word_select_by_one_clock_and_partial_words_are_dropped(bool? onlyRight, int[] expected) => Assert.That(
        Collect(sink => new I2sDecoder(3) { OnlyRight = onlyRight }.Decode(
            Line(Repeat("01", 17)), Line(Stretch("111" + "1010" + "0110" + "1100" + "11", 2)), Line(Stretch("00" + "1111" + "0000" + "1111" + "000", 2)), sink)).Words,
        Is.EqualTo(expected));

    [Test]
    public void A_parallel_bus_gives_a_word_on_each_clock() => Assert.That(
        Collect(sink => new ParallelDecoder().Decode(Line("01010101"), [Line("00001111"), Line("00110011")], null, sink)).Words, Is.EqualTo(new[] { 0, 1, 2, 3 }));
}
