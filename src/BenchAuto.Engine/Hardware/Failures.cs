using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>A failure that another attempt must not follow: the chip may be at risk, or the request was wrong in itself.</summary>
internal sealed class HazardException(string message) : Exception(message);

/// <summary>An output could not be confirmed off, so nothing more may be done with the chip.</summary>
internal sealed class UnsafeException(string message) : Exception(message);

internal static class Failures
{
    /// <summary>Whether reconnecting and starting the point afresh could help.</summary>
    public static bool IsPassing(Exception failure) => failure is BenchException or UnsafeException;

    public static string Explain(Exception failure) => failure switch
    {
        BenchException or HazardException or UnsafeException or TimeoutException => failure.Message,
        _ => $"A plugin failed with {failure.GetType().Name}: {failure.Message}",
    };
}
