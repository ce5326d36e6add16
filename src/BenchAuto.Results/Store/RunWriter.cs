using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using BenchAuto.Formats.Arrays;
using BenchAuto.Results.Exports;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Measurements;
using Microsoft.Data.Sqlite;

namespace BenchAuto.Results.Store;

/// <summary>Writes a run's folder. Each point is one transaction, so it is there whole or not at all.</summary>
internal sealed class RunWriter : IDisposable
{
    private readonly SqliteConnection connection;
    private readonly Statement begin, commit, rollback, run, points, metrics, curves;
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;

    private RunWriter(string folder)
    {
        Folder = folder;
        json = new Utf8JsonWriter(buffer);
        connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, Schema.Database), Pooling = false }.ToString());
        connection.Open();
        Execute($"PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN; PRAGMA user_version = {Schema.Version}; {Schema.Tables} COMMIT;");
        (begin, commit, rollback) = (new(connection, "BEGIN"), new(connection, "COMMIT"), new(connection, "ROLLBACK"));
        run = Statement.Insert(connection, "run", 2);
        points = Statement.Insert(connection, "points", 10);
        metrics = Statement.Insert(connection, "metrics", 17);
        curves = Statement.Insert(connection, "curves", 5);
    }

    public string Folder { get; }

    /// <param name="files">The plan, chip and bench files as they were read, by the name to keep them under.</param>
    public static RunWriter Create(string parent, RunInfo info, IReadOnlyDictionary<string, byte[]> files)
    {
        var writer = new RunWriter(RunFolder.Create(parent, info.Plan, info.Started));
        foreach (var (name, bytes) in files)
        {
            File.WriteAllBytes(Path.Combine(writer.Folder, name), bytes);
        }

        writer.Describe(info);
        return writer;
    }

    public void Describe(RunInfo info) => run.With("info").With(JsonSerializer.Serialize(info, StoreJson.Default.RunInfo)).Run();

    public void End(RunEnd end) => run.With("end").With(JsonSerializer.Serialize(end, StoreJson.Default.RunEnd)).Run();

    public void Add(PointResult point, PointEvidence evidence)
    {
        var capture = evidence.Capture is null ? null : Save(point, evidence.Capture);
        begin.Run();
        try
        {
            InsertPoint(point, capture);
            InsertCurves(point.Number, evidence.Curves, isModel: 0);
            InsertCurves(point.Number, evidence.ModelCurves, isModel: 1);
            commit.Run();
        }
        catch (SqliteException) when (SQLitePCL.raw.sqlite3_get_autocommit(connection.Handle) == 0)
        {
            rollback.Run();
            throw;
        }
    }

    public void Dispose()
    {
        Array.ForEach([begin, commit, rollback, run, points, metrics, curves], statement => statement.Dispose());
        json.Dispose();
        try
        {
            // Out of WAL mode the database is one file, which also opens from a read-only folder.
            Execute("PRAGMA journal_mode = DELETE");
        }
        catch (SqliteException)
        {
            // A reader has it open, or the disk is full. It is whole as it is.
        }

        connection.Dispose();
    }

    private void InsertPoint(PointResult point, string? capture)
    {
        buffer.ResetWrittenCount();
        json.Reset();
        JsonExport.WriteConditions(json, point);
        json.Flush();
        points.With(point.Number).With(point.Step.Name).WithText(buffer.WrittenSpan).With(point.Verdict.Word())
            .With((point.Started - DateTimeOffset.UnixEpoch).TotalSeconds).With(point.Duration.TotalSeconds).With(point.Error)
            .With(point.Warnings.Count > 0 ? JsonSerializer.Serialize(point.Warnings, StoreJson.Default.IReadOnlyListWarning) : null)
            .With(point.Method is { Count: > 0 } method ? JsonSerializer.Serialize(method, StoreJson.Default.IReadOnlyDictionaryStringString) : null)
            .With(capture).Run();
        for (var position = 0; position < point.Metrics.Count; position++)
        {
            var metric = point.Metrics[position];
            metrics.With(point.Number).With(position).With(metric.Name).With(metric.Unit.Symbol)
                .With(metric.Value).With(metric.Uncertainty).With(JsonExport.Word(metric.Bound)).With(metric.Verdict.Word()).With(metric.Reason)
                .With(metric.Limit?.Min).With(metric.Limit?.Max).With(metric.Target?.Min).With(metric.Target?.Max)
                .With(metric.Reference?.Value).With(metric.Reference?.Spread).With(metric.Reference?.Tolerance).With(metric.Reference?.Verdict?.Word()).Run();
        }
    }

    private void InsertCurves(int point, IReadOnlyList<Curve> drawn, int isModel)
    {
        foreach (var curve in drawn)
        {
            var (x, y) = (curve.X, curve.Y);
            var description = new StoredCurve(curve.Name, x.Title, x.Unit.Symbol, x.IsLogarithmic, y.Title, y.Unit.Symbol, y.IsLogarithmic, curve.Markers);
            curves.With(point).With(isModel).With(JsonSerializer.Serialize(description, StoreJson.Default.StoredCurve))
                .WithBlob(MemoryMarshal.AsBytes(x.Values.AsSpan())).WithBlob(MemoryMarshal.AsBytes(y.Values.AsSpan())).Run();
        }
    }

    private string? Save(PointResult point, Capture capture)
    {
        string SaveSamples(string suffix, double[] samples)
        {
            var name = $"{Schema.Captures}/{point.Number:D4}_{RunFolder.Slug(point.Step.Name)}{suffix}.npy";
            Directory.CreateDirectory(Path.Combine(Folder, Schema.Captures));
            using var file = File.Create(Path.Combine(Folder, name));
            NpyWriter.Write(file, samples);
            return name;
        }

        var series = capture.Series.OrderBy(pair => pair.Key, StringComparer.Ordinal).Index()
            .ToDictionary(entry => entry.Item.Key, entry => SaveSamples($"_{entry.Index + 1}_{RunFolder.Slug(entry.Item.Key)}", entry.Item.Value));
        var samples = capture.Samples.Length > 0 ? SaveSamples("", capture.Samples) : null;
        return JsonSerializer.Serialize(new StoredCapture(samples, capture.Rate, capture.RateAccuracy, capture.Bits, series, capture.Facts), StoreJson.Default.StoredCapture);
    }

    private void Execute(string sql) => SqliteException.ThrowExceptionForRC(SQLitePCL.raw.sqlite3_exec(connection.Handle, sql), connection.Handle);
}
