using BenchAuto.Engine.Input;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace BenchAuto.Emulation;

internal static class BenchFileWriter
{
    /// <summary>A bench file's text with other addresses.</summary>
    public static string WithAddresses(YamlFile bench, IReadOnlyDictionary<Engine.Benches.InstrumentDefinition, string> addresses)
    {
        // The new file may be in another folder than an instrument's own file.
        static MapNode? Moved(MapNode? entry, Engine.Benches.InstrumentDefinition instrument, string address) =>
            (instrument.File is { } own ? entry?.With("driver", new ScalarNode(entry.Where, Path.GetFullPath(own.Path))) : entry)?.With("address", new ScalarNode(instrument.Where, address));
        var root = (MapNode)bench.Root;
        var instruments = addresses.Aggregate(
            (MapNode)(root["instruments"] ?? root),
            (map, pair) => map.With(pair.Key.Name, Moved(map[pair.Key.Name] as MapNode, pair.Key, pair.Value)));
        using var text = new StringWriter();
        text.WriteLine("# Emulated instruments on loopback. They answer while 'benchauto emulate' runs.");
        new YamlStream(new YamlDocument(Convert(root.With("instruments", instruments)))).Save(new Emitter(text, EmitterSettings.Default.WithBestWidth(int.MaxValue)), assignAnchors: false);
        return text.ToString();
    }

    private static YamlNode Convert(Node node) => node switch
    {
        MapNode map => new YamlMappingNode(map.Entries.Select(entry => KeyValuePair.Create(Convert(entry.Key), Convert(entry.Value)))),
        ListNode list => new YamlSequenceNode(list.Items.Select(Convert)),
        _ => new YamlScalarNode(((ScalarNode)node).Text),
    };
}
