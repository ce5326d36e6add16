using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BenchAuto.Results.Store;

/// <summary>
/// A prepared statement that returns no rows. It binds through SQLite's own interface, since
/// <see cref="SqliteCommand"/> spends longer on its parameters than the database does on the row.
/// </summary>
internal sealed class Statement : IDisposable
{
    private readonly sqlite3 database;
    private readonly sqlite3_stmt statement;
    private int bound;

    public Statement(SqliteConnection connection, string sql)
    {
        database = connection.Handle ?? throw new InvalidOperationException("The connection is not open.");
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out statement), database);
    }

    public static Statement Insert(SqliteConnection connection, string table, int columns) =>
        new(connection, $"INSERT OR REPLACE INTO {table} VALUES ({string.Join(',', Enumerable.Repeat('?', columns))})");

    public Statement With(long value) => Bound(raw.sqlite3_bind_int64(statement, ++bound, value));

    /// <summary>What is not a finite number is stored as NULL.</summary>
    public Statement With(double? value) =>
        Bound(value is { } number && double.IsFinite(number) ? raw.sqlite3_bind_double(statement, ++bound, number) : raw.sqlite3_bind_null(statement, ++bound));

    public Statement With(string? value) => Bound(value is null ? raw.sqlite3_bind_null(statement, ++bound) : raw.sqlite3_bind_text(statement, ++bound, value));

    public Statement WithText(ReadOnlySpan<byte> utf8) => Bound(raw.sqlite3_bind_text(statement, ++bound, utf8));

    public Statement WithBlob(ReadOnlySpan<byte> value) => Bound(raw.sqlite3_bind_blob(statement, ++bound, value));

    public void Run()
    {
        bound = 0;
        raw.sqlite3_step(statement);
        SqliteException.ThrowExceptionForRC(raw.sqlite3_reset(statement), database);
    }

    public void Dispose() => statement.Dispose();

    private Statement Bound(int result)
    {
        SqliteException.ThrowExceptionForRC(result, database);
        return this;
    }
}
