using BenchAuto.Models;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Chips.PgAdc;

/// <summary>The converter with its supply, clock and digital interface. The paper gives no interface, so this one is assumed.</summary>
internal sealed class PgAdcDie(IReadOnlyDictionary<ModelParameter, double> die) : IDie
{
    private const double LowestSupply = 0.8;
    private const int ControlRegister = 1;

    // Supply currents in reference currents, assumed from the paper's division of the power.
    private const double OtaBranches = 4;
    private const double ComparatorBranches = 2.5;
    private const double BiasBranches = 4.15;

    // Four reference currents for 1.5 of the 9 cycles, two for 2 cycles and one for the rest.
    private const double MeanOtaBias = (4 * 1.5 + 2 * 2 + 5.5) / Converter.CyclesPerSample;

    private readonly SpiRegisters registers = new(ControlRegister + 1);
    private readonly SpiTransmitter transmitter = new(Converter.Bits, Converter.CyclesPerSample);

    private int Gain => (registers[ControlRegister] & 0b111) + 1;

    private bool IsFast => (registers[ControlRegister] & 0b1000) != 0;

    public double Current(string pin, double volts, IDiePins pins)
    {
        if (pin != "vdd")
        {
            return 0;
        }

        var analog = Bias(volts) * (OtaBranches * MeanOtaBias + ComparatorBranches + BiasBranches);
        var digital = die[Design.LogicCapacitance] * volts * Clock(pins.Voltage("clk"), volts);
        return analog + digital + volts / die[Design.LeakageResistance];
    }

    public void Update(IDiePins pins)
    {
        if (Supply(pins) < LowestSupply)
        {
            registers.Clear();
        }
    }

    public byte[] Transfer(string pin, int mode, byte[] received, IDiePins pins) =>
        Supply(pins) < LowestSupply ? new byte[received.Length] : registers.Transfer(mode, received);

    public Conversions Convert(IDiePins pins, double start, double duration, NoiseSource noise)
    {
        var supply = Supply(pins);
        var clock = Clock(pins.Voltage("clk"), supply);
        if (supply < LowestSupply || clock == 0)
        {
            return Conversions.None;
        }

        var period = Converter.CyclesPerSample / clock;
        var first = Math.Floor(start / period) * period;
        var words = new uint[(int)Math.Ceiling((start + duration - first) / period)];
        var input = pins.Voltage("vin");
        var converter = new Converter(die, Gain, Bias(supply), clock);
        Span<double> volts = stackalloc double[1024];
        for (var done = 0; done < words.Length; done += volts.Length)
        {
            var block = volts[..Math.Min(volts.Length, words.Length - done)];
            input.Sample(first + done * period, period, block);
            converter.Convert(block, input.NoiseRms, noise, words.AsSpan(done));
        }

        var working = ~(uint)die[Design.StuckLowBits];
        foreach (ref var word in words.AsSpan())
        {
            word &= working;
        }

        return new Conversions(first, period, words);
    }

    public LogicTrace Transmit(string pin, Conversions conversions) => pin switch
    {
        "sclk" => transmitter.Clock(conversions),
        "cs" => transmitter.Select(conversions),
        _ => transmitter.Data(conversions),
    };

    private static double Supply(IDiePins pins) => pins.Voltage("vdd").Offset;

    /// <summary>The clock's frequency, or zero if it does not swing through the input's threshold at half the supply.</summary>
    private static double Clock(Signal clock, double supply) => clock.Low < 0.4 * supply && clock.High > 0.6 * supply ? clock.Frequency : 0;

    private double Bias(double supply) =>
        die[IsFast ? Design.FastBias : Design.SlowBias] * (1 + die[Design.BiasError]) * supply / Design.NominalSupply;
}
