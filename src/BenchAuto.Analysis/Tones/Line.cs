namespace BenchAuto.Analysis.Tones;

/// <summary>The measured power of a sinusoid, and the power that noise alone would put into that measurement.</summary>
internal readonly record struct Line(double Frequency, double Power, double Floor)
{
    // Noise alone gives an exponentially distributed power, which exceeds 4.6 times its mean once in a hundred.
    private const double Significant = 4.6;

    public double Variance => Floor * (2 * Math.Max(Power - Floor, 0) + Floor);

    /// <summary>The level in dBc of several lines together, less the noise in them; a bound if they do not rise above it.</summary>
    public static Estimate Level(IReadOnlyCollection<Line> lines, Line carrier)
    {
        if (lines.Count == 0)
        {
            return Estimate.Unknown;
        }

        var (power, floor) = (lines.Sum(line => line.Power), lines.Sum(line => line.Floor));
        var floorVariance = lines.Sum(line => line.Floor * line.Floor);
        var threshold = floor + (Significant - 1) * Math.Sqrt(floorVariance);
        if (power <= threshold)
        {
            return Decibels.Ratio(threshold, floorVariance, carrier.Power, carrier.Variance) with { IsBound = true };
        }

        var variance = floorVariance + Math.Max(0, lines.Sum(line => 2 * line.Floor * (line.Power - line.Floor)));
        return Decibels.Ratio(power - floor, variance, carrier.Power, carrier.Variance);
    }

    /// <summary>Whether it is more than the highest of a number of independent places where noise could have peaked.</summary>
    public bool StandsOut(double places) => Power > Floor * (Significant + Math.Log(Math.Max(places, 1)));

    public Estimate AsSpur(Line carrier, double places)
    {
        var power = Math.Max(Power, Floor);

        // The largest of several similar spurs is the one that noise happened to favor, hence three deviations, not two.
        var doubt = -Decibels.FromAmplitude(Math.Max(1 - 3 * Math.Sqrt(Floor / (2 * power)), 0.25));
        return new Estimate(Decibels.FromPower(carrier.Power / power), doubt) { IsBound = !StandsOut(places) };
    }
}
