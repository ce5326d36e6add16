namespace BenchAuto.Sdk.Instruments;

/// <summary>The bench failed or refused. The message is shown to the user as it stands.</summary>
public class BenchException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>An exchange timed out, broke off or came back garbled. It is not known whether the instrument acted on it.</summary>
public sealed class LinkException(string message, Exception? inner = null) : BenchException(message, inner);
