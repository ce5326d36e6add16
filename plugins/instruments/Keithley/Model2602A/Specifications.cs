using BenchAuto.Instruments.Common;

namespace BenchAuto.Instruments.Keithley.Model2602A;

/// <summary>One-year measurement accuracy of each range, from the Series 2600B data sheet.</summary>
internal static class Specifications
{
    public static IReadOnlyList<MeterRange> Voltage { get; } =
        [new(0.1, new(0.00015, 150e-6)), new(1, new(0.00015, 200e-6)), new(6, new(0.00015, 1e-3)), new(40, new(0.00015, 8e-3))];

    public static IReadOnlyList<MeterRange> Current { get; } =
    [
        new(100e-9, new(0.0005, 100e-12)), new(1e-6, new(0.00025, 500e-12)), new(10e-6, new(0.00025, 1.5e-9)), new(100e-6, new(0.0002, 25e-9)),
        new(1e-3, new(0.0002, 200e-9)), new(10e-3, new(0.0002, 2.5e-6)), new(0.1, new(0.0002, 20e-6)), new(1, new(0.0003, 1.5e-3)), new(3, new(0.0005, 3.5e-3)),
    ];
}
