using System.Text.Json;
using BenchAuto.Results.Reports;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Results.Exports;

/// <summary>The answer to <c>analyze --json</c>.</summary>
internal static class AnalysisJson
{
    /// <param name="asList">Whether each channel's object goes into a list, rather than being the answer.</param>
    public static void Write(string format, IReadOnlyList<AnalyzedChannel> channels, bool asList, Stream output)
    {
        using var json = JsonExport.Open(output);
        json.WriteStartObject();
        if (asList)
        {
            json.WriteStartArray("channels");
            foreach (var channel in channels)
            {
                json.WriteStartObject();
                Write(json, channel);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
        else
        {
            Write(json, channels[0]);
        }

        json.WriteString("format", format);
        json.WriteEndObject();
    }

    private static void Write(Utf8JsonWriter json, AnalyzedChannel channel)
    {
        void ByMetric(string name, IEnumerable<Reading> readings, Action<string, Reading> write)
        {
            json.WriteStartObject(name);
            readings.ToList().ForEach(reading => write(reading.Metric.Name, reading));
            json.WriteEndObject();
        }

        var all = channel.Findings.Readings;
        ByMetric("metrics", all, (name, reading) => json.WriteFinite(name, reading.Value));
        ByMetric("uncertainties", all, (name, reading) => json.WriteFinite(name, reading.Uncertainty));
        ByMetric("units", all, (name, reading) => json.WriteString(name, reading.Metric.Unit.Symbol));
        ByMetric("bounds", all.Where(reading => reading.Bound != Bound.Estimate), (name, reading) => json.WriteString(name, JsonExport.Word(reading.Bound)));
        json.WriteWarnings(channel.Warnings);
        json.WriteStrings("notes", channel.Notes);
        json.WriteString("channel", channel.Name);
        json.WriteNumber("samples", channel.Capture.Samples.Length);
        json.WriteFinite("rate_hz", channel.Capture.Rate);
        json.WritePropertyName("method");
        JsonExport.WriteMap(json, channel.Findings.Method);
    }
}
