using BenchAuto.Results.Reports;
using BenchAuto.Results.Store;

namespace BenchAuto.Results.Exports;

/// <summary>The files of a run's folder that can be made again from its database.</summary>
internal static class DerivedFiles
{
    public const string Report = "report.html";

    public static void Write(StoredRun run, RunDigest digest)
    {
        Replace(Path.Combine(run.Folder, "measurements.csv"), file => CsvExport.Write(run, file));
        Replace(Path.Combine(run.Folder, "junit.xml"), file => JUnitExport.Write(run, file));
        Replace(Path.Combine(run.Folder, Report), file => RunReport.Write(run, digest, file));
    }

    /// <summary>Leaves the old file as it was unless the new one is written whole.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        var partial = $"{path}.{Environment.ProcessId}.partial";
        try
        {
            using (var file = File.Create(partial))
            {
                write(file);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }
}
