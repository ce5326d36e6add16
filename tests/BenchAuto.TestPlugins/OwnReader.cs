using BenchAuto.Formats;

namespace BenchAuto.TestPlugins;

[ReaderPlugin("own", "Four letters, then a byte for each sample")]
public sealed class OwnReader : ICaptureReader
{
    public bool Recognizes(ReadOnlySpan<byte> head) => head.StartsWith("OWN!"u8);

    public CaptureFile Read(string path, ReadOptions options) => new("own", [new AnalogChannel("1", [.. File.ReadAllBytes(path).Skip(4).Select(sample => (double)sample)])]);
}
