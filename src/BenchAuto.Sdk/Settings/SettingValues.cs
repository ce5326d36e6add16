using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Sdk.Settings;

/// <summary>Checked values of a plugin's settings, by setting name.</summary>
public sealed class SettingValues(IReadOnlyDictionary<string, Value> given)
{
    public static SettingValues Defaults { get; } = new(new Dictionary<string, Value>());

    public bool Has(Setting setting) => Find(setting) is not null;

    /// <summary>The value given, else the default, else null.</summary>
    public Value? Find(Setting setting) => given.TryGetValue(setting.Name, out var value) ? value : setting.Default;

    /// <exception cref="SettingException">The setting has neither value nor default.</exception>
    public T Get<T>(Setting<T> setting) =>
        setting.Read(Find(setting) ?? throw new SettingException(setting, $"'{setting.Name}' is needed", $"Add '{setting.Name}': {setting.Description}"));
}
