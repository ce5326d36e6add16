namespace BenchAuto.Cli;

/// <summary>An interrupted run exits with 128 plus the signal's number.</summary>
internal static class ExitCode
{
    public const int Pass = 0;
    public const int Fail = 1;
    public const int BadInput = 2;
    public const int Inconclusive = 3;
}
