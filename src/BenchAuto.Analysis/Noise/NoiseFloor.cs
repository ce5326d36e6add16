namespace BenchAuto.Analysis.Noise;

/// <summary>The density white·(1 + corner/f) that fits a spectrum. Both are unknown if no stretch of it has that shape.</summary>
/// <param name="White">The root of the flat part, per root of a cycle per sample.</param>
/// <param name="Corner">Where 1/f noise equals it, in cycles per sample; a bound if none shows.</param>
public sealed record NoiseFloor(Estimate White, Estimate Corner)
{
    private const int FewestLines = 12;

    /// <summary>Lowers the top of the range until the last part of it lies on the fit, as it does not where a filter rolls off.</summary>
    internal static NoiseFloor Fit(NoiseSpectrum spectrum, int first, int end)
    {
        for (; end - first >= FewestLines; end = end * 2 / 3)
        {
            if (Fit(spectrum, first, end, out var isFlat) is { } floor && isFlat)
            {
                return floor;
            }
        }

        return new NoiseFloor(Estimate.Unknown, Estimate.Unknown);
    }

    /// <summary>Whittle's likelihood, maximized by reweighted least squares: a line's scatter is in proportion to its true value.</summary>
    private static NoiseFloor? Fit(NoiseSpectrum spectrum, int first, int end, out bool isFlat)
    {
        var densities = spectrum.Densities[..end];
        var upper = densities[((first + end) / 2)..].ToArray();
        Array.Sort(upper);
        var (white, flicker, scatter) = (upper[upper.Length / 2], 0.0, spectrum.LineCorrelation / spectrum.Averages);
        var (whiteVariance, flickerVariance) = (0.0, 0.0);
        flicker = Math.Max(0, Math.Min(densities[first], Math.Min(densities[first + 3], densities[first + 6])) - white) * first;
        for (var round = 0; round < 8 && white > 0; round++)
        {
            double ww = 0, wf = 0, ff = 0, wy = 0, fy = 0;
            for (var line = first; line < end; line++)
            {
                var model = white + flicker / line;
                if (!IsLine(densities, line, spectrum.Improbable * (round < 2 ? 4 : 1) * model))
                {
                    var weight = 1 / (model * model);
                    (ww, wf, ff) = (ww + weight, wf + weight / line, ff + weight / line / line);
                    (wy, fy) = (wy + weight * densities[line], fy + weight * densities[line] / line);
                }
            }

            var determinant = ww * ff - wf * wf;
            flicker = Math.Max(0, (ww * fy - wf * wy) / determinant);
            white = (wy - wf * flicker) / ww;
            (whiteVariance, flickerVariance) = (scatter * ff / determinant, scatter * ww / determinant);
        }

        // Both the top and the middle of the range must lie on the fit.
        isFlat = white > 0 && Misfit(densities, end - (end - first) / 4, end, white, flicker, spectrum) < 1 && Misfit(densities, first + (end - first) / 16, first + (end - first) / 3, white, flicker, spectrum) < 1;
        if (!(white > 3 * Math.Sqrt(whiteVariance)))
        {
            return null;
        }

        var (corner, doubt) = (flicker / white * spectrum.Step, Math.Sqrt(flickerVariance + whiteVariance * Math.Pow(flicker / white, 2)) / white * spectrum.Step);
        return new NoiseFloor(
            Estimate.FromDeviation(Math.Sqrt(white), Math.Sqrt(whiteVariance / white) / 2),
            corner > 3 * doubt ? Estimate.FromDeviation(corner, doubt) : Estimate.FromDeviation(Math.Max(corner + 2 * doubt, spectrum.Lowest), doubt) with { IsBound = true });
    }

    private static bool IsLine(ReadOnlySpan<double> densities, int line, double limit) =>
        densities[line] > limit || densities[line - 1] > 2 * limit || (line + 1 < densities.Length && densities[line + 1] > 2 * limit);

    /// <summary>How far a stretch lies from the fit, as a share of what chance and a few percent of ripple allow.</summary>
    private static double Misfit(ReadOnlySpan<double> densities, int from, int to, double white, double flicker, NoiseSpectrum spectrum)
    {
        var (sum, count) = (0.0, 0);
        for (var line = from; line < to; line++)
        {
            var model = white + flicker / line;
            (sum, count) = IsLine(densities, line, spectrum.Improbable * model) ? (sum, count) : (sum + densities[line] / model, count + 1);
        }

        return count == 0 ? double.PositiveInfinity : Math.Abs(sum / count - 1) / Math.Max(0.02, 3 * Math.Sqrt(spectrum.LineCorrelation / spectrum.Averages / count));
    }
}
