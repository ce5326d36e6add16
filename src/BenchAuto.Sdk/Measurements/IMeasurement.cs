using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Settings;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Sdk.Measurements;

/// <summary>
/// A step's <c>measure</c>. The same code runs on the bench and, for the reference, on ideal pins, several dies at a time,
/// so a measurement keeps no state.
/// </summary>
public interface IMeasurement
{
    IReadOnlyList<Setting> Settings { get; }

    /// <summary>Every metric that a point will report. One that is declared and then missing is an error.</summary>
    IReadOnlyList<Metric> Metrics(Chip chip);

    /// <summary>What the point will ask of the bench, so that it can be checked with nothing touched.</summary>
    /// <exception cref="SettingException">The point cannot be measured.</exception>
    Demand Plan(Point point);

    Task<Capture> AcquireAsync(Point point, IPins pins, CancellationToken cancellation);

    /// <summary>Pure: it also serves saved captures, which hold only <see cref="Capture.Samples"/>, the rate and the bits.</summary>
    Findings Analyze(Point point, Capture capture);
}

/// <summary>What <c>analyze --as</c> does with a capture that comes without a chip file.</summary>
public interface IAnalysis
{
    IReadOnlyList<Setting> Settings { get; }

    /// <summary>Whether it takes all of a file's channels at once, as <see cref="Capture.Series"/> whose names sort in the file's order.</summary>
    bool TakesAllChannels => false;

    Findings Analyze(Capture capture, SettingValues settings);
}

/// <summary>One step under one set of conditions.</summary>
public sealed record Point(Chip Chip, SettingValues Settings);

/// <summary>What a point needs. Inputs that it does not drive rest at their common mode.</summary>
/// <param name="Duration">Bench time, beside the time that <see cref="Codes"/> take.</param>
public sealed record Demand(TimeSpan Duration)
{
    /// <summary>The extremes of what it will drive. Each is held against the pin's rating and the bench's reach.</summary>
    public IReadOnlyList<Stimulus> Stimuli { get; init; } = [];

    /// <summary>The analog outputs that it reads.</summary>
    public IReadOnlyList<Pin> Outputs { get; init; } = [];

    /// <summary>How many codes it reads in all.</summary>
    public long Codes { get; init; }
}

/// <summary>A waveform for an input, about its common mode; between the legs, for a differential pin.</summary>
/// <param name="LevelSetting">The setting that decides its size, where an error should point.</param>
/// <param name="FrequencySetting">Likewise for its frequency.</param>
public sealed record Stimulus(Pin Pin, Waveform Waveform, Setting? LevelSetting = null, Setting? FrequencySetting = null)
{
    /// <summary>For a ramp, how soon after each corner it must be straight again. A filter that rings for longer is refused.</summary>
    public TimeSpan? CornersSettleWithin { get; init; }
}
