using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plugins;
using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Engine.Chips;

/// <summary>A chip plugin with the chip file's nominal values, from which dies are drawn.</summary>
internal sealed record ChipModel(Plugin<IChipPlugin> Plugin, IReadOnlyDictionary<ModelParameter, double> Nominal)
{
    public static ChipModel? Read(Field field, PluginCatalog catalog, IReadOnlyList<PinDefinition>? pins)
    {
        var section = field.Node is ScalarNode ? null : field.Section();
        if (catalog.Load<IChipPlugin>("chip", section is null ? field : section.Required("plugin")) is not { } plugin)
        {
            section?.Close(isFullyRead: false);
            return null;
        }

        var nominal = plugin.Instance.Parameters.ToDictionary(parameter => parameter, parameter => section?[parameter.Name]?.Number(parameter.Unit, parameter.Min) ?? parameter.Nominal);
        section?.Close();
        foreach (var (name, kind) in plugin.Instance.Pins.Where(needed => pins?.Any(pin => pin.Name == needed.Key && pin.Kind == needed.Value) == false))
        {
            field.Reject($"the model {plugin.Entry.Name} needs a pin '{name}' of kind {PinDefinition.Word(kind)}", "Add it under 'pins', or rename the pin that serves for it.");
        }

        return new ChipModel(plugin, nominal);
    }

    /// <param name="seed">Null for the nominal die.</param>
    public Dictionary<ModelParameter, double> Draw(string? seed, Defect? defect = null) => Nominal.Keys.ToDictionary(
        parameter => parameter,
        parameter => defect?.Parameters.TryGetValue(parameter, out var faulty) == true ? faulty
            : seed is null ? Nominal[parameter]

            // A seed for each parameter keeps a die the same when the model gains another.
            : Math.Max(parameter.Min, Nominal[parameter] + new NoiseSource($"{seed}/{parameter.Name}").Normal(parameter.Spread)));

    public static string Describe(ModelParameter parameter, double nominal) =>
        new Quantity(nominal, parameter.Unit) + (parameter.Spread > 0 ? $" ± {new Quantity(parameter.Spread, parameter.Unit)}" : "");

    public IReadOnlyDictionary<string, string> Describe() => Nominal.ToDictionary(pair => pair.Key.Name, pair => Describe(pair.Key, pair.Value));
}
