using System.Globalization;

namespace BenchAuto.Results.Store;

internal static class RunFolder
{
    /// <summary>Makes a new folder named for the time and the plan, with an empty database file that claims it.</summary>
    public static string Create(string parent, string plan, DateTimeOffset started)
    {
        var stem = Path.Combine(parent, $"{started.ToString("yyyy-MM-dd_HHmmss", CultureInfo.InvariantCulture)}_{Slug(plan)}");
        for (var attempt = 1; ; attempt++)
        {
            var folder = attempt == 1 ? stem : $"{stem}_{attempt}";
            var database = Path.Combine(folder, Schema.Database);
            if (Path.Exists(folder))
            {
                continue;
            }

            Directory.CreateDirectory(folder);
            try
            {
                new FileStream(database, FileMode.CreateNew).Dispose();
                return folder;
            }
            catch (IOException) when (File.Exists(database))
            {
                // Another run claimed it in the same instant.
            }
        }
    }

    /// <summary>A user's text as part of a file name.</summary>
    public static string Slug(string text)
    {
        var words = string.Concat(text.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : ' '));
        var slug = string.Join('-', words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return slug.Length == 0 ? "run" : slug[..Math.Min(slug.Length, 48)];
    }
}
