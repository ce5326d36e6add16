namespace BenchAuto.Engine.Input;

internal static class FileTrouble
{
    /// <summary>Why a file could not be opened, and what to do.</summary>
    public static (string Message, string Remedy) Explain(string path, Exception failure)
    {
        if (Directory.Exists(path))
        {
            return ($"{path} is a folder", "Name a file in it.");
        }

        if (failure is not (FileNotFoundException or DirectoryNotFoundException))
        {
            return ($"{Names.Quote(path)} cannot be read: {failure.Message}", "Check the path and the file's permissions.");
        }

        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        var neighbors = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000).Select(Path.GetFileName).OfType<string>() : [];
        var suggestion = Names.Suggest(Path.GetFileName(path), neighbors);
        return ($"there is no file {path}", suggestion.EndsWith('?') ? suggestion : "Check the path; one written in a file counts from that file's folder.");
    }
}
