using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <summary>Walks forward along a trace.</summary>
internal sealed class EdgeCursor : IDisposable
{
    private readonly IEnumerator<ReadOnlyMemory<double>> blocks;
    private double[] times = [];
    private int index;
    private int end;

    public EdgeCursor(LogicTrace trace)
    {
        blocks = trace.Edges.GetEnumerator();
        Level = trace.InitialLevel;
        Load();
    }

    public bool Level { get; private set; }

    /// <summary>The time of the last edge passed.</summary>
    public double Previous { get; private set; } = double.NegativeInfinity;

    /// <summary>The time of the next edge; infinity after the last.</summary>
    public double Next { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        (Level, Previous) = (!Level, Next);
        if (++index < end)
        {
            Next = times[index];
        }
        else
        {
            Load();
        }
    }

    /// <summary>The level at a time no earlier than the last one asked for. An edge at that very time has happened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LevelAt(double time)
    {
        while (Next <= time)
        {
            Advance();
        }

        return Level;
    }

    public void Dispose() => blocks.Dispose();

    private void Load()
    {
        Next = double.PositiveInfinity;
        while (blocks.MoveNext())
        {
            var block = MemoryMarshal.TryGetArray(blocks.Current, out var segment) ? segment : blocks.Current.ToArray();
            if (block is { Count: > 0, Array: { } array })
            {
                (times, index, end, Next) = (array, block.Offset, block.Offset + block.Count, block[0]);
                return;
            }
        }
    }
}
