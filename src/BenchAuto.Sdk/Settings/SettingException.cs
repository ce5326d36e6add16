namespace BenchAuto.Sdk.Settings;

/// <summary>A plugin's objection to what the user asked for. The host shows it at the setting's line.</summary>
public sealed class SettingException(Setting? setting, string message, string remedy) : Exception(message)
{
    /// <summary>The setting at fault, or null if it is the step as a whole.</summary>
    public Setting? Setting { get; } = setting;

    public string Remedy { get; } = remedy;
}
