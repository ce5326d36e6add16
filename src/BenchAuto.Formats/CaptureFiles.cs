using BenchAuto.Formats.Arrays;
using BenchAuto.Formats.Saleae;
using BenchAuto.Formats.Sigrok;
using BenchAuto.Formats.Simulators;
using BenchAuto.Formats.Tables;

namespace BenchAuto.Formats;

public static class CaptureFiles
{
    private const int HeadLength = 1 << 16;

    /// <summary>Reads a file of any known format, or a folder that Logic 2 exported.</summary>
    /// <param name="readers">Asked before the built-in ones.</param>
    /// <exception cref="CaptureFormatException">It is of no known format, or damaged, ambiguous or beyond a limit.</exception>
    public static CaptureFile Read(string path, ReadOptions? options = null, IEnumerable<ICaptureReader>? readers = null)
    {
        options ??= new ReadOptions();
        try
        {
            var file = Directory.Exists(path) ? SaleaeReader.ReadFolder(path) : options.RawType is { } type ? RawReader.Read(path, type, options.RawChannels) : ReaderOf(path, readers ?? []).Read(path, options);
            return file.Channels.Count > 0 ? file : throw new CaptureFormatException("it holds no samples", "Check that the export finished.");
        }
        catch (Exception failure) when (failure is EndOfStreamException or InvalidDataException)
        {
            throw CaptureFormatException.Damaged(failure is EndOfStreamException ? "it ends too soon" : failure.Message);
        }
    }

    private static ICaptureReader ReaderOf(string path, IEnumerable<ICaptureReader> readers)
    {
        var head = new byte[HeadLength];
        using (var file = File.OpenRead(path))
        {
            // Readers open a file more than once, which a pipe does not allow.
            Array.Resize(ref head, file.CanSeek ? file.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false) : throw new CaptureFormatException("it is a pipe or a device", "Save it to a file first."));
        }

        return head.Length == 0
            ? throw new CaptureFormatException("it is empty", "Check that the export finished.")
            : readers.Concat([new SigrokReader(), new SaleaeReader(), new NpyReader(), new WavReader(), new SpiceReader(), new VcdReader(), new TableReader()])
                .FirstOrDefault(reader => reader.Recognizes(head))
                ?? throw new CaptureFormatException("it is a binary file of no known format", "Export it as CSV or, if it is bare samples, give their type: --raw int16.");
    }
}
