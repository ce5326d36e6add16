using System.Diagnostics;

namespace BenchAuto.Tests.Support;

/// <summary>Other people's programs. Where one is missing its tests are skipped, unless BENCHAUTO_NO_SKIPS is set, as in CI.</summary>
internal static class OutsideTool
{
    // Debian's packages serve only its own interpreter.
    public const string Python = "/usr/bin/python3";

    public static void Skip(string reason)
    {
        Assert.That(Environment.GetEnvironmentVariable("BENCHAUTO_NO_SKIPS"), Is.Null, reason);
        Assert.Ignore(reason);
    }

    public static async Task<string> RunAsync(string package, string program, params string[] arguments)
    {
        using var process = new Process { StartInfo = new(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, RedirectStandardInput = true } };
        try
        {
            process.Start();
        }
        catch (System.ComponentModel.Win32Exception)
        {
            Skip($"{package} is not installed.");
        }

        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var ending = deadline.Token.Register(process.Kill);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), await process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        if (errors.Contains("ModuleNotFoundError", StringComparison.Ordinal))
        {
            Skip($"{package} is not installed.");
        }

        Assert.That(process.ExitCode, Is.Zero, errors);
        return await output;
    }
}
