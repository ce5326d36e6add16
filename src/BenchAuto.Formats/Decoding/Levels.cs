using BenchAuto.Sdk.Signals;

namespace BenchAuto.Formats.Decoding;

/// <summary>Logic traces from sampled channels, such as a scope's view of a bus.</summary>
public static class Levels
{
    /// <summary>High above the middle of the channel's span, with a fifth of the span as hysteresis.</summary>
    public static LogicTrace Of(AnalogChannel channel)
    {
        var known = channel.Samples.Where(double.IsFinite).DefaultIfEmpty();
        var (low, high) = channel.IsLogic || known.Min() == known.Max() ? (0, 1) : (known.Min(), known.Max());
        return Trace(channel, (sample, wasHigh) => sample > double.Lerp(low, high, wasHigh switch { true => 0.4, false => 0.6, null => 0.5 }));
    }

    /// <summary>One bit of a channel of words.</summary>
    public static LogicTrace Of(AnalogChannel channel, int bit) => Trace(channel, (sample, _) => ((long)sample >> bit & 1) == 1);

    private static LogicTrace Trace(AnalogChannel channel, Func<double, bool?, bool> isHigh)
    {
        double TimeOf(int index) => channel.Times?[index] ?? index / (channel.Rate ?? 1);
        var (recorder, level) = (new EdgeRecorder(), (bool?)null);
        for (var i = 0; i < channel.Samples.Length; i++)
        {
            if (!double.IsNaN(channel.Samples[i]))
            {
                recorder.Set(TimeOf(i), (level = isHigh(channel.Samples[i], level)).Value);
            }
        }

        return recorder.Trace(TimeOf(0), TimeOf(channel.Samples.Length - 1));
    }
}
