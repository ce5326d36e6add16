namespace BenchAuto.Sdk.Instruments;

/// <summary>The bench failed or refused. The message is shown to the user as it stands.</summary>
public sealed class BenchException(string message, Exception? inner = null) : Exception(message, inner);
