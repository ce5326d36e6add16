using BenchAuto.Sdk.Chips;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Sdk.Measurements;

/// <summary>A powered, configured chip. Levels are those at its pins: the host corrects for fixtures and guards the ratings.</summary>
public interface IPins
{
    /// <summary>Whether the stimulus is within both the pin's rating and the bench's reach.</summary>
    bool CanDrive(Stimulus stimulus);

    /// <summary>What the source's data sheet promises for this stimulus, after the fixtures.</summary>
    SourceQuality Quality(Stimulus stimulus);

    /// <summary>Applies the stimulus and waits for the fixtures to settle.</summary>
    /// <exception cref="BenchException">The stimulus is beyond the pin's rating, or an instrument failed.</exception>
    Task DriveAsync(Stimulus stimulus, CancellationToken cancellation);

    /// <summary>Consecutive codes, with their measured rate.</summary>
    Task<Capture> ReadCodesAsync(int count, CancellationToken cancellation);

    /// <summary>Voltage and current of a supply or bias pin, integrated over a number of power-line cycles.</summary>
    Task<DcReading> ReadSupplyAsync(Pin pin, double lineCycles, CancellationToken cancellation);

    /// <summary>
    /// An analog output over a time: at least so many samples from an oscilloscope, or so many readings from a voltmeter, which share the time.
    /// The volts are corrected for the wire's gain at DC, the instrument's load included.
    /// </summary>
    Task<AnalogRecord> ReadOutputAsync(Pin pin, TimeSpan duration, int count, CancellationToken cancellation);

    /// <summary>Waits in bench time, which takes none in a dry run.</summary>
    Task WaitAsync(TimeSpan time, CancellationToken cancellation);
}

/// <summary>How far a <see cref="Waveform"/> at the pin may be from the one asked for. All zero for an ideal source.</summary>
/// <param name="Amplitude">Fraction of the amplitude.</param>
/// <param name="Offset">Volts.</param>
/// <param name="Distortion">Harmonics, rms, as a fraction of the fundamental.</param>
/// <param name="Noise">Volts rms, over the whole band that reaches the pin.</param>
public readonly record struct SourceQuality(double Amplitude, double Offset, double Distortion, double Noise);
