namespace BenchAuto.Analysis;

/// <summary>The record cannot give the figure asked for. The message says why, in a user's terms.</summary>
public class AnalysisException(string message) : Exception(message);

/// <summary>The record is sound, but holds no tone.</summary>
public sealed class NoToneException(string message) : AnalysisException(message);
