using BenchAuto.Engine.Input;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Quantities;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Emulation.Faults;

internal enum FaultKind
{
    /// <summary>The connection closes in place of a reply.</summary>
    Drop,

    /// <summary>The connection stays open, and nothing more comes.</summary>
    Stall,

    /// <summary>The reply comes after the deadline.</summary>
    Late,

    Malformed,

    /// <summary>Half the reply comes.</summary>
    Short,

    /// <summary>The instrument restarts: outputs off, settings lost, connections closed.</summary>
    Reset,
}

/// <summary>Decides, from a seed and each point's name, which reply of which instrument goes wrong. A repeated attempt is spared.</summary>
internal sealed class FaultInjector(Injection injection, IReadOnlyList<string> instruments)
{
    private const int LatestReply = 12;

    private readonly Lock gate = new();
    private readonly List<(string Instrument, FaultKind Kind, int Countdown)> armed = [];

    /// <summary>Reads <c>drop,late</c>, or <c>link</c> for all but a reset, or <c>all</c>.</summary>
    public static Injection? Read(Field? kinds, Field? rate, Field? seed)
    {
        var known = Enum.GetNames<FaultKind>().Select(name => name.ToLowerInvariant()).ToList();
        var chosen = kinds?.Text()?.Split(',', StringSplitOptions.TrimEntries).Select(word => kinds.Find(word, kinds.Where, "fault", known.Append("link").Append("all"), name => name))
            .SelectMany(word => word switch { "all" => known, "link" => known[..^1], null => [], _ => [word] }).Distinct().ToList();
        if (kinds is null)
        {
            (rate ?? seed)?.Reject("this injects nothing", "Add --inject KINDS.");
        }

        return chosen is null ? null : new Injection(chosen, rate?.Number(Unit.Fraction, 0, 1) ?? 0.2, seed?.Text() ?? "1");
    }

    public void BeginPoint(string key, bool isRepeat)
    {
        var random = new NoiseSource($"faults {injection.Seed}/{key}");
        if (!isRepeat && random.Uniform() < injection.Rate)
        {
            var kind = Enum.Parse<FaultKind>(injection.Kinds[(int)(random.Uniform() * injection.Kinds.Count)], ignoreCase: true);
            lock (gate)
            {
                armed.Add((instruments[(int)(random.Uniform() * instruments.Count)], kind, (int)(Math.Pow(random.Uniform(), 2) * LatestReply)));
            }
        }

        IsRecovering = isRepeat;
    }

    /// <summary>While a point is repeated, nothing strikes.</summary>
    public bool IsRecovering { get; private set; }

    /// <summary>To be asked before each reply. A fault whose instrument says too little in its own point strikes in a later one.</summary>
    public FaultKind? Next(string instrument)
    {
        lock (gate)
        {
            var index = IsRecovering ? -1 : armed.FindIndex(fault => fault.Instrument == instrument);
            if (index < 0)
            {
                return null;
            }

            var fault = armed[index];
            armed[index] = fault with { Countdown = fault.Countdown - 1 };
            if (fault.Countdown > 0)
            {
                return null;
            }

            // One at a time: the next waits for the next point.
            armed.RemoveAt(index);
            IsRecovering = true;
            return fault.Kind;
        }
    }
}
