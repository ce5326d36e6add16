using System.Collections.Concurrent;
using BenchAuto.Formats.Saleae;
using BenchAuto.Instruments.Saleae.Wire;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Signals;
using Grpc.Core;

namespace BenchAuto.Instruments.Saleae;

/// <summary>Logic 2 with one analyzer. Edges fall on its sample grid, and its clock is some ppm off.</summary>
/// <param name="id">What the bench file expects the device's id to end in.</param>
internal sealed class Logic2Emulator(IEmulatedBench bench, Device device, string? id) : Manager.ManagerBase
{
    private const int BadRequest = 10;
    private const int ExportFailed = 21;
    private const int MissingDevice = 50;
    private const int OutOfMemory = 52;
    private const double LongestCapture = 3600;

    private readonly double clockError = bench.Calibration.Within(25e-6);
    private readonly string deviceId = bench.SerialNumber + id;
    private readonly ConcurrentDictionary<ulong, Capture> captures = new();
    private ulong lastCapture;

    public override Task<About> GetAppInfo(Nothing request, ServerCallContext context) =>
        Task.FromResult(new About { Application = new() { Api = new() { Major = 1 }, Version = "2.4.14", Process = (ulong)Environment.ProcessId } });

    public override Task<DeviceList> GetDevices(DeviceQuery request, ServerCallContext context) =>
        Task.FromResult(new DeviceList { Devices = { new DeviceList.Types.Entry { Id = deviceId, Model = device.Model } } });

    public override Task<Started> StartCapture(CaptureOrder request, ServerCallContext context)
    {
        var (channels, seconds) = (request.Inputs?.Channels?.Digital.ToList() ?? [], request.Ending?.Timer?.Seconds ?? 0);
        Require(request.Device == "" || request.Device == deviceId, MissingDevice, $"Device {request.Device} not found");
        Require(channels.Count > 0 && channels.TrueForAll(channel => channel < device.Channels), BadRequest, "Invalid digital channels");
        Require(Device.Rates.Contains(request.Inputs?.DigitalRate ?? 0), BadRequest, "Invalid digital sample rate");
        Require(seconds > 0, BadRequest, "A timed capture needs a duration");
        Require(seconds <= LongestCapture, OutOfMemory, "The capture buffer is full");
        var families = device.Families.Where(family => device.Families.Count == 1 || family.Volts == request.Inputs?.LogicVolts || request.Inputs?.LogicVolts == 0).ToList();
        Require(families.Count > 0, BadRequest, "Invalid digital threshold");

        var traces = bench.Observe([.. channels.Select(channel => $"{channel}")], seconds / (1 + clockError), families[^1].Threshold);
        var number = Interlocked.Increment(ref lastCapture);
        captures[number] = new Capture(
            channels.Zip(traces, (channel, trace) => (channel, trace with { End = seconds, Edges = Sample(trace, request.Inputs?.DigitalRate ?? 1) })).DistinctBy(entry => entry.channel).ToDictionary(),
            Task.Delay(bench.Spend(TimeSpan.FromSeconds(seconds))));
        return Task.FromResult(new Started { Capture = new() { Id = number } });
    }

    public override async Task<Nothing> WaitCapture(CaptureHandle request, ServerCallContext context)
    {
        await Find(request.Id).Ended.WaitAsync(context.CancellationToken);
        return new Nothing();
    }

    public override Task<Nothing> StopCapture(CaptureHandle request, ServerCallContext context)
    {
        captures[request.Id] = Find(request.Id) with { Ended = Task.CompletedTask };
        return Task.FromResult(new Nothing());
    }

    public override Task<Nothing> CloseCapture(CaptureHandle request, ServerCallContext context)
    {
        Require(captures.TryRemove(request.Id, out _), BadRequest, $"Capture {request.Id} does not exist");
        return Task.FromResult(new Nothing());
    }

    public override Task<Nothing> ExportRawDataBinary(ExportOrder request, ServerCallContext context)
    {
        var capture = Find(request.Capture);
        var channels = request.Channels?.Digital.ToList() ?? [.. capture.Traces.Keys];
        Require(capture.Ended.IsCompleted, BadRequest, "The capture is still running");
        Require(channels.TrueForAll(capture.Traces.ContainsKey), BadRequest, "A channel is not in the capture");
        Require(request.AnalogDownsampling is >= 1 and <= 1_000_000, BadRequest, "Invalid analog downsample ratio");
        Require(Path.IsPathRooted(request.Folder) && Directory.Exists(request.Folder), ExportFailed, "The directory does not exist");
        channels.ForEach(channel => SaleaeBinary.WriteDigital(Path.Combine(request.Folder, $"digital_{channel}.bin"), capture.Traces[channel]));
        return Task.FromResult(new Nothing());
    }

    private static void Require(bool condition, int code, string text)
    {
        if (!condition)
        {
            throw new RpcException(new Status(StatusCode.Aborted, $"{code}: {text}"));
        }
    }

    private Capture Find(ulong number)
    {
        Require(captures.ContainsKey(number), BadRequest, $"Capture {number} does not exist");
        return captures[number];
    }

    /// <summary>Each edge shows at the next sample, and a pulse that falls between two samples is lost.</summary>
    private IEnumerable<ReadOnlyMemory<double>> Sample(LogicTrace trace, double rate)
    {
        var times = Array.Empty<double>();
        foreach (var block in trace.Edges)
        {
            times = times.Length < block.Length ? new double[block.Length] : times;
            var count = 0;
            foreach (var edge in block.Span)
            {
                times[count] = Math.Ceiling(edge * (1 + clockError) * rate) / rate;
                count += count > 0 && times[count] == times[count - 1] ? -1 : 1;
            }

            yield return times.AsMemory(0, count);
        }
    }

    private sealed record Capture(Dictionary<uint, LogicTrace> Traces, Task Ended);
}
