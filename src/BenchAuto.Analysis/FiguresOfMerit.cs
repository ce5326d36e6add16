namespace BenchAuto.Analysis;

public static class FiguresOfMerit
{
    /// <summary>Effective bits for a SINAD in dB.</summary>
    public static double Enob(double sinad) => (sinad - 1.76) / 6.02;

    public static Estimate Enob(Estimate sinad) => sinad.Plus(-1.76).Times(1 / 6.02);

    /// <summary>Joules per conversion step.</summary>
    public static double Walden(double watts, double enob, double sampleRate) => watts / (Math.Pow(2, enob) * sampleRate);

    /// <summary>In dB.</summary>
    public static double Schreier(double sinad, double bandwidth, double watts) => sinad + Decibels.FromPower(bandwidth / watts);
}
