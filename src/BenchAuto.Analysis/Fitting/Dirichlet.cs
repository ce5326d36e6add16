namespace BenchAuto.Analysis.Fitting;

/// <summary>
/// Sums of sinusoids over a record, in closed form, with time t counted from its middle:
/// Σcos(θt), Σt·sin(θt) and Σt²·cos(θt). They give a fit's normal matrix without a pass over the samples.
/// </summary>
internal readonly record struct Dirichlet(double Cosine, double TimeSine, double TimeSquaredCosine)
{
    /// <param name="frequency">θ/2π, in cycles per sample.</param>
    public static Dirichlet At(double frequency, int length)
    {
        double n = length;
        var whole = Math.Round(frequency);
        var sign = length % 2 == 0 && whole % 2 != 0 ? -1 : 1;
        var u = Math.PI * (frequency - whole);

        // D(u) = sin(nu)/sin(u) and its derivatives; near u = 0, their series.
        double d, slope, curvature;
        if (Math.Abs(n * u) < 1e-3)
        {
            curvature = -n * (n * n - 1) / 3;
            slope = curvature * u;
            d = n + slope * u / 2;
        }
        else
        {
            d = Math.Sin(n * u) / Math.Sin(u);
            slope = (n * Math.Cos(n * u) - d * Math.Cos(u)) / Math.Sin(u);
            curvature = (1 - n * n) * d - 2 * slope / Math.Tan(u);
        }

        return new(sign * d, -sign * slope / 2, -sign * curvature / 4);
    }
}
