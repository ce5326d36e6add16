using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Instruments.Common;

/// <summary>Keys of a bench file that mean the same for several drivers.</summary>
internal static class CommonSettings
{
    public static Setting<string> Sense { get; } = Setting.Choice("sense", ["local", "remote"], "Two-wire or four-wire sensing");

    public static Setting<string> Terminals { get; } = Setting.Choice("terminals", ["front", "rear"], "Which are wired");

    public static Setting<double> Probe { get; } = Setting.Number("probe", Unit.None, "The attenuation of the analog probes; 1 for a plain cable", "1", 1, 1000);
}
