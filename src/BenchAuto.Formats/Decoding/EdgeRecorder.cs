using System.Runtime.InteropServices;
using BenchAuto.Sdk.Signals;
using Microsoft.Win32.SafeHandles;

namespace BenchAuto.Formats.Decoding;

/// <summary>Builds a trace from levels in time order. Beyond a few megabytes its edges go to a temporary file, so memory stays flat.</summary>
internal sealed class EdgeRecorder
{
    private const int Block = 1 << 18;

    private readonly List<double> recent = [];
    private SafeFileHandle? spill;
    private int spilled;
    private bool initial, level;
    private double first = double.NaN;

    public void Set(double time, bool high)
    {
        // Of several levels at one instant, the last stands.
        if (!(time > first))
        {
            (first, initial, level) = (time, high, high);
        }
        else if (high != level)
        {
            level = high;
            if (recent is [.., var last] && last == time)
            {
                recent.RemoveAt(recent.Count - 1);
                return;
            }

            if (recent.Count == Block)
            {
                spill ??= File.OpenHandle(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, FileOptions.DeleteOnClose);
                AppDomain.CurrentDomain.ProcessExit += spilled == 0 ? Close(new WeakReference<SafeFileHandle>(spill)) : null;
                RandomAccess.Write(spill, MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(recent)), (long)spilled++ * Block * sizeof(double));
                recent.Clear();
            }

            recent.Add(time);
        }
    }

    public LogicTrace Trace(double start, double end) => new(initial, start, end, Blocks(recent.ToArray()));

    // Finalizers do not run at exit, and it is closing that deletes the file.
    private static EventHandler Close(WeakReference<SafeFileHandle> file) => (_, _) => (file.TryGetTarget(out var handle) ? handle : null)?.Dispose();

    private IEnumerable<ReadOnlyMemory<double>> Blocks(double[] tail)
    {
        var block = new double[spilled > 0 ? Block : 0];
        for (var index = 0; index < spilled && spill is not null; index++)
        {
            RandomAccess.Read(spill, MemoryMarshal.AsBytes(block.AsSpan()), (long)index * Block * sizeof(double));
            yield return block;
        }

        yield return tail;
    }
}
