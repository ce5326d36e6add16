using BenchAuto.Engine.Input;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace BenchAuto.Emulation;

internal static class BenchFileWriter
{
    /// <summary>A bench file's text with other addresses.</summary>
    public static string WithAddresses(YamlFile bench, IReadOnlyDictionary<string, string> addresses)
    {
        var root = (MapNode)bench.Root;
        var instruments = addresses.Aggregate(
            (MapNode)(root["instruments"] ?? root),
            (map, pair) => map.With(pair.Key, (map[pair.Key] as MapNode)?.With("address", new ScalarNode(map.Where, pair.Value))));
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
