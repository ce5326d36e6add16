namespace BenchAuto.Sdk.Signals;

/// <summary>One digital line over an interval: its first level and the times at which it changes, in seconds.</summary>
/// <param name="Edges">
/// Ascending times in blocks, so that a long capture never sits in memory. A block is valid until the next is asked for.
/// It can be enumerated more than once.
/// </param>
public sealed record LogicTrace(bool InitialLevel, double Start, double End, IEnumerable<ReadOnlyMemory<double>> Edges)
{
    public static LogicTrace Steady(bool level, double start, double end) => new(level, start, end, []);

    public static LogicTrace FromEdges(bool initialLevel, double start, double end, ReadOnlyMemory<double> edges) => new(initialLevel, start, end, [edges]);
}
