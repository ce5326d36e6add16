namespace BenchAuto.Results.Store;

internal enum Request
{
    Continue,
    Pause,
    Stop,
}

/// <summary>Two small files in a run's folder: one that its process holds, and one in which another process leaves a request.</summary>
internal static class RunControl
{
    private const string Held = "running";
    private const string Requested = "request";

    /// <exception cref="IOException">Another process has the run.</exception>
    public static IDisposable Hold(string folder)
    {
        // A look by IsRunning holds the file for an instant.
        for (var attempt = 0; ; attempt++)
        {
            try
            {
                var file = new FileStream(Path.Combine(folder, Held), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
                Ask(folder, Request.Continue);
                return file;
            }
            catch (IOException) when (attempt < 10)
            {
                Thread.Sleep(20);
            }
        }
    }

    public static bool IsRunning(string folder)
    {
        try
        {
            new FileStream(Path.Combine(folder, Held), FileMode.Open, FileAccess.Read, FileShare.Read).Dispose();
            return false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return failure is not (FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException);
        }
    }

    public static void Ask(string folder, Request request)
    {
        // Each request is the mere presence of a file, so none can be read half written. A stop ends a pause.
        foreach (var other in new[] { request, Request.Pause, Request.Stop }.Distinct().Where(known => known != Request.Continue))
        {
            if (other == request)
            {
                File.WriteAllBytes(PathOf(folder, other), []);
            }
            else
            {
                File.Delete(PathOf(folder, other));
            }
        }
    }

    public static Request Read(string folder) => File.Exists(PathOf(folder, Request.Stop)) ? Request.Stop : File.Exists(PathOf(folder, Request.Pause)) ? Request.Pause : Request.Continue;

    private static string PathOf(string folder, Request request) => Path.Combine(folder, $"{Requested}-{request.ToString().ToLowerInvariant()}");
}
