namespace BenchAuto.Analysis;

/// <summary>The record cannot give the figure asked for. The message says why, in a user's terms.</summary>
public sealed class AnalysisException(string message) : Exception(message);
