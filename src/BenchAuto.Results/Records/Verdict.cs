namespace BenchAuto.Results.Records;

/// <summary>From best to worst.</summary>
internal enum Verdict
{
    Pass,
    Marginal,
    Fail,
    Error,
}

internal static class Verdicts
{
    public static Verdict Or(this Verdict one, Verdict other) => one > other ? one : other;

    public static string Word(this Verdict verdict) => verdict switch
    {
        Verdict.Pass => "pass",
        Verdict.Marginal => "marginal",
        Verdict.Fail => "fail",
        _ => "error",
    };
}
