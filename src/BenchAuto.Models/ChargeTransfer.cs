namespace BenchAuto.Models;

/// <summary>A single-pole transconductor whose input pair is in weak inversion.</summary>
/// <param name="Gain">At 0 Hz, as a ratio.</param>
/// <param name="Current">The most that it can deliver.</param>
/// <param name="SlopeFactor">Of the input transistors.</param>
public sealed record Ota(double Gain, double Current, double SlopeFactor, double InputCapacitance, double LoadCapacitance)
{
    public double Transconductance => Current / (SlopeFactor * Physics.ThermalVoltage());
}

/// <summary>
/// One phase of a switched-capacitor integrator, with finite gain, incomplete settling and slewing. It follows table I and
/// equations 11 and 12 of Rodríguez-Pérez, Delgado-Restituto and Medeiro, "A 515 nW, 0-18 dB Programmable Gain
/// Analog-to-Digital Converter for In-Channel Neural Recording Interfaces".
/// </summary>
public sealed class ChargeTransfer
{
    private readonly double staticGain;
    private readonly double linearError;
    private readonly double linearLimit;

    /// <param name="input">The capacitance that the amplifier's input sees.</param>
    /// <param name="gain">The ideal ratio of output step to input voltage.</param>
    public ChargeTransfer(Ota ota, double input, double feedback, double gain, double duration)
    {
        var inverseFeedback = (feedback + input + ota.InputCapacitance) / feedback;
        EquivalentLoad = ota.InputCapacitance + input + inverseFeedback * ota.LoadCapacitance;
        var jump = (1 + ota.LoadCapacitance / feedback) * input / EquivalentLoad;
        staticGain = gain / (1 + inverseFeedback / ota.Gain);
        linearError = inverseFeedback * jump * Math.Exp(-ota.Transconductance / EquivalentLoad * duration);
        linearLimit = ota.Current / (jump * ota.Transconductance);
        Retention = 1 - gain / ota.Gain;
    }

    /// <summary>The load that sets the amplifier's bandwidth and noise.</summary>
    public double EquivalentLoad { get; }

    /// <summary>The fraction of the held voltage that survives the phase.</summary>
    public double Retention { get; }

    /// <summary>The change in the output for a sampled input voltage.</summary>
    public double Step(double volts)
    {
        var overdrive = Math.Abs(volts) / linearLimit;
        var error = overdrive <= 1 ? linearError : linearError * Math.Exp(overdrive - 1) / overdrive;
        return staticGain * volts * (1 - Math.Min(error, 1));
    }
}
