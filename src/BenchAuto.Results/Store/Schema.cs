namespace BenchAuto.Results.Store;

/// <summary>The layout of a run's folder and database. docs/results.md describes it for users.</summary>
internal static class Schema
{
    public const string Database = "run.db";
    public const string Captures = "captures";
    public const string Transcript = "transcript.log";

    /// <summary>Kept in SQLite's <c>user_version</c>.</summary>
    public const int Version = 1;

    public const string Tables = """
        CREATE TABLE run (key TEXT PRIMARY KEY, value TEXT NOT NULL);
        CREATE TABLE points (
            number INTEGER PRIMARY KEY, step TEXT NOT NULL, conditions TEXT NOT NULL, verdict TEXT NOT NULL,
            started REAL NOT NULL, seconds REAL NOT NULL, error TEXT, warnings TEXT, method TEXT, capture TEXT);
        CREATE TABLE metrics (
            point INTEGER NOT NULL, position INTEGER NOT NULL, name TEXT NOT NULL, unit TEXT NOT NULL,
            value REAL, uncertainty REAL, bound TEXT, verdict TEXT NOT NULL, reason TEXT,
            min REAL, max REAL, target_min REAL, target_max REAL,
            reference REAL, spread REAL, tolerance REAL, reference_verdict TEXT,
            PRIMARY KEY (point, position)) WITHOUT ROWID;
        CREATE TABLE curves (point INTEGER NOT NULL, is_model INTEGER NOT NULL, description TEXT NOT NULL, x BLOB NOT NULL, y BLOB NOT NULL);
        CREATE INDEX curves_by_point ON curves (point);
        CREATE TABLE attempts (point INTEGER NOT NULL, attempt INTEGER NOT NULL, started REAL NOT NULL, seconds REAL NOT NULL, verdict TEXT NOT NULL, reason TEXT NOT NULL);
        CREATE TABLE events (time REAL NOT NULL, kind TEXT NOT NULL, message TEXT NOT NULL);
        """;

    /// <summary>Times are stored as seconds since 1970.</summary>
    public static double Seconds(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).TotalSeconds;
}
