namespace BenchAuto.Analysis;

public static class Decibels
{
    // 10 / ln 10: decibels per unit of relative change in power.
    private const double PerRelativePower = 4.342944819;

    public static double FromPower(double ratio) => 10 * Math.Log10(ratio);

    public static double FromAmplitude(double ratio) => 20 * Math.Log10(ratio);

    public static double ToPower(double decibels) => Math.Pow(10, decibels / 10);

    public static double ToAmplitude(double decibels) => Math.Pow(10, decibels / 20);

    /// <summary>The ratio of two independent powers, given the variance of each.</summary>
    internal static Estimate Ratio(double power, double variance, double reference, double referenceVariance) => Estimate.FromDeviation(
        FromPower(power / reference),
        PerRelativePower * Math.Sqrt(variance / (power * power) + referenceVariance / (reference * reference)));
}
