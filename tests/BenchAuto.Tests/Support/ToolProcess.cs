using System.Diagnostics;
using System.Text;

namespace BenchAuto.Tests.Support;

/// <summary>The tool as a process of its own.</summary>
internal sealed class ToolProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder output = new(), errors = new();

    public ToolProcess(Workspace work, params string[] arguments)
    {
        // A shell's background job ignores Ctrl-C, and its children would inherit that.
        string[] command = [.. OperatingSystem.IsLinux() ? ["env", "--default-signal"] : Array.Empty<string>(), "dotnet", Repository.Tool, .. arguments, "--plugins", Repository.TestPlugins];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = work["."],
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["BENCHAUTO_LOCKS"] = work["locks"] },
        };
        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => Append(output, line.Data);
        process.ErrorDataReceived += (_, line) => Append(errors, line.Data);
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    public string Output => Read(output);

    public string Errors => Read(errors);

    /// <summary>Serves the workspace's bench in real time, and writes <c>live.yaml</c>.</summary>
    public static async Task<ToolProcess> EmulateAsync(Workspace work, params string[] options)
    {
        var emulation = new ToolProcess(work, ["emulate", "plan.yaml", "--write-bench", "live.yaml", .. options]);
        await emulation.UntilAsync("until stopped");
        return emulation;
    }

    public async Task UntilAsync(string said, int times = 1)
    {
        for (var waited = Stopwatch.StartNew(); (Output + Errors).Split(said).Length <= times; await Task.Delay(10))
        {
            Assert.That(waited.Elapsed, Is.LessThan(TimeSpan.FromMinutes(2)), $"It never said '{said}': {Errors}");
        }
    }

    public void Type(string line) => process.StandardInput.WriteLine(line);

    public void Signal(string name)
    {
        Assume.That(OperatingSystem.IsWindows(), Is.False, "Windows has no signals.");
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -s {name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void Kill() => process.Kill();

    /// <summary>A guard shares its host's standard error, so this waits for both.</summary>
    public async Task<Outcome> EndAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return new Outcome(process.ExitCode, Output, Errors);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit(TimeSpan.FromSeconds(5));
        process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.AppendLine(line);
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
