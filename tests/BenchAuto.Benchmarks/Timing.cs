using System.Diagnostics;
using System.Globalization;

namespace BenchAuto.Benchmarks;

internal static class Timing
{
    /// <summary>The best time of each, in milliseconds. They take turns, so that the machine's moods touch all alike.</summary>
    public static double[] Best(int rounds, params Action[] contenders)
    {
        var best = Array.ConvertAll(contenders, _ => double.PositiveInfinity);
        for (var round = 0; round < rounds; round++)
        {
            for (var i = 0; i < contenders.Length; i++)
            {
                var start = Stopwatch.GetTimestamp();
                contenders[i]();
                best[i] = Math.Min(best[i], Stopwatch.GetElapsedTime(start).TotalMilliseconds);
            }
        }

        return best;
    }

    /// <summary>Runs a whole process, and discards what it prints.</summary>
    /// <returns>What it wrote to standard error.</returns>
    public static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        var errors = process.StandardError.ReadToEndAsync();
        process.StandardOutput.BaseStream.CopyTo(Stream.Null);
        process.WaitForExit();
        return process.ExitCode == 0 ? errors.Result : throw new InvalidOperationException($"{program} exited with {process.ExitCode}: {errors.Result}");
    }

    /// <summary>Wall time and peak resident memory of a whole process, by GNU time.</summary>
    public static (double Seconds, double Megabytes) Measure(string program, params string[] arguments)
    {
        var figures = Run("time", ["-f", "%e %M", program, .. arguments]).TrimEnd().Split('\n')[^1].Split(' ');
        return (double.Parse(figures[0], CultureInfo.InvariantCulture), double.Parse(figures[1], CultureInfo.InvariantCulture) / 1000);
    }
}

internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("benchauto-benchmark-");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public void Dispose() => folder.Delete(recursive: true);
}
