using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Tests.Plugins.Instruments;

internal static class Drivers
{
    public static IEnumerable<string> SourceMeters => With(typeof(SourceMeterPort));

    public static IEnumerable<string> Sources => SourceMeters.Append("testplans/instruments/supply.yaml");

    public static IEnumerable<string> Generators => With(typeof(GeneratorPort));

    /// <summary>Every driver that has a kind of port, so that a new one is held to its role's suite without being listed.</summary>
    public static IEnumerable<string> With(Type port) => Repository.Catalog.OfKind("instrument")
        .Where(entry => entry.Load<IInstrumentPlugin>().Ports(SettingValues.Defaults).Any(port.IsInstanceOfType)).Select(entry => entry.Name);

    /// <summary>Connects, resets, and gives the last port of a kind, which is the one that a slip in channel numbers would miss.</summary>
    public static async Task<(TPort Port, TRole Role)> OpenAsync<TPort, TRole>(EmulatedInstrument unit)
        where TPort : Port
    {
        var (driver, port) = (await unit.ConnectAsync(), unit.Ports.OfType<TPort>().Last());
        await driver.ResetAsync([port.Name], default);
        return (port, (TRole)driver.Role(port.Name));
    }
}
