namespace BenchAuto.Instruments.Saleae;

/// <summary>An analyzer that Logic 2 can automate.</summary>
/// <param name="Model">Its number on the wire.</param>
/// <param name="Families">Each logic level that it can be set for, and the threshold which that gives.</param>
internal sealed record Device(string Name, int Model, int Channels, IReadOnlyList<(double Volts, double Threshold)> Families)
{
    private static readonly (double, double)[] Selectable = [(1.2, 0.6), (1.8, 0.9), (3.3, 1.65)];

    /// <summary>The Logic 8 reads below 0.6 V as low and above 1.2 V as high, whatever it is told.</summary>
    public static IReadOnlyList<Device> All { get; } = [new("logic-pro-8", 5, 8, Selectable), new("logic-pro-16", 6, 16, Selectable), new("logic-8", 3, 8, [(0, 1.2)])];

    /// <summary>Digital sample rates that all of them offer on three channels, ascending.</summary>
    public static IReadOnlyList<uint> Rates { get; } = [10_000_000, 25_000_000, 50_000_000, 100_000_000];
}
