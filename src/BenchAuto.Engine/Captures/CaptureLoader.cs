using BenchAuto.Engine.Input;
using BenchAuto.Engine.Plugins;
using BenchAuto.Formats;
using BenchAuto.Formats.Tables;
using BenchAuto.Sdk.Measurements;

namespace BenchAuto.Engine.Captures;

/// <summary>Which part of a file to analyze, and what the user knows of it.</summary>
internal sealed record CaptureChoice
{
    /// <summary>A name, or a number from 1.</summary>
    public string? Channel { get; init; }

    public double? Rate { get; init; }

    public int? Bits { get; init; }

    /// <summary>Null if it is not known.</summary>
    public bool? IsTwosComplement { get; init; }

    public int Skip { get; init; }

    public int? Take { get; init; }
}

/// <summary>Turns a saved file into the capture that a measurement would have acquired.</summary>
internal static class CaptureLoader
{
    public static Capture LoadOne(string path, CaptureChoice choice, PluginCatalog catalog)
    {
        _ = catalog;
        try
        {
            var channels = TableReader.Read(path).Channels.OfType<AnalogChannel>().ToList();
            var channel = choice.Channel is null ? channels[0]
                : channels.Where((known, i) => Names.Same(known.Name, choice.Channel) || $"{i + 1}" == choice.Channel).FirstOrDefault()
                ?? throw new InputException(new Location(path), $"there is no channel {Names.Quote(choice.Channel)}", Names.Suggest(choice.Channel, channels.Select(known => known.Name)));
            var samples = channel.Samples.Skip(choice.Skip).Take(choice.Take ?? int.MaxValue).ToArray();
            if (choice.Bits is { } bits && samples.Any(sample => sample < 0))
            {
                samples = Array.ConvertAll(samples, sample => sample + Math.ScaleB(1, bits - 1));
            }

            return new Capture(samples) { Rate = choice.Rate ?? channel.Rate, Bits = choice.Bits };
        }
        catch (CaptureFormatException failure)
        {
            throw new InputException(new Location(path, failure.Line), failure.Message, failure.Remedy);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var (message, remedy) = FileTrouble.Explain(path, failure);
            throw new InputException(new Location(path), message, remedy);
        }
    }
}
