namespace BenchAuto.Engine.Safety;

/// <summary>Why a level may not, or cannot, be applied.</summary>
internal sealed record Objection(string Pin, string Message, string Remedy, Cause Cause = Cause.Level);

/// <summary>What to change, which decides the line that an error points at.</summary>
internal enum Cause
{
    Level,
    Frequency,
    Wiring,
}
