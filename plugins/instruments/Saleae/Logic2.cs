using System.Globalization;
using BenchAuto.Formats;
using BenchAuto.Formats.Saleae;
using BenchAuto.Instruments.Saleae.Wire;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;
using Grpc.Core;
using Grpc.Net.Client;

namespace BenchAuto.Instruments.Saleae;

/// <summary>Takes a timed capture, has Logic 2 export it as binary files, and reads those.</summary>
internal sealed class Logic2 : IInstrument, ILogicAnalyzer
{
    private readonly IInstrumentContext context;
    private readonly Device device;
    private readonly string exportFolder;
    private readonly GrpcChannel channel;
    private readonly Manager.ManagerClient client;
    private string deviceId = "";

    private Logic2(IInstrumentContext context, Device device, string exportFolder)
    {
        (this.context, this.device, this.exportFolder) = (context, device, exportFolder);

        // A lab's web proxy has no business between the host and its instruments.
        channel = Uri.TryCreate($"http://{context.Address}", UriKind.Absolute, out var uri)
            ? GrpcChannel.ForAddress(uri, new GrpcChannelOptions { HttpHandler = new SocketsHttpHandler { UseProxy = false }, DisposeHttpClient = true })
            : throw new BenchException("its address must be host:port, such as localhost:10430.");
        client = new Manager.ManagerClient(channel);
    }

    public string Identity { get; private set; } = "";

    public static async Task<IInstrument> ConnectAsync(IInstrumentContext context, Device device, string? id, string exportFolder, CancellationToken cancellation)
    {
        var logic = new Logic2(context, device, exportFolder);
        try
        {
            var about = await logic.CallAsync(logic.client.GetAppInfoAsync, new Nothing(), TimeSpan.Zero, cancellation);
            var found = await logic.CallAsync(logic.client.GetDevicesAsync, new DeviceQuery(), TimeSpan.Zero, cancellation);
            var matching = found.Devices.Where(entry => entry.Model == device.Model && (id is null || entry.Id.EndsWith(id, StringComparison.OrdinalIgnoreCase))).ToList();
            logic.deviceId = matching is [var only] ? only.Id : throw new BenchException(
                $"Logic 2 has {matching.Count} devices that match {device.Name} {id}, among {found.Devices.Count} connected. Check 'model' and 'device' in the bench file.");
            logic.Identity = $"Saleae, {device.Name}, {logic.deviceId}, Logic {about.Application?.Version}";
            return logic;
        }
        catch
        {
            await logic.DisposeAsync();
            throw;
        }
    }

    public IRole Role(string port) => this;

    public Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation) => Task.CompletedTask;

    public async Task<T> CaptureAsync<T>(LogicRequest request, Func<IReadOnlyList<LogicTrace>, T> read, CancellationToken cancellation)
    {
        var channels = new Channels { Digital = { request.Ports.Select(port => uint.Parse(port, CultureInfo.InvariantCulture)) } };
        var order = new CaptureOrder
        {
            Device = deviceId,
            Inputs = new()
            {
                Channels = channels,
                DigitalRate = Device.Rates.FirstOrDefault(rate => rate >= 4 * request.MinRate, Device.Rates[^1]),
                LogicVolts = device.Families.First(family => family.Threshold == request.Threshold).Volts,
            },
            Ending = new() { BufferMegabytes = 3072, Timer = new() { Seconds = request.Duration.TotalSeconds } },
        };
        var folder = Directory.CreateDirectory(Path.Combine(exportFolder, $"benchauto-{Guid.NewGuid():N}"));
        CaptureHandle? capture = null;
        try
        {
            capture = (await CallAsync(client.StartCaptureAsync, order, TimeSpan.Zero, cancellation)).Capture;
            await CallAsync(client.WaitCaptureAsync, capture, request.Duration, cancellation);
            var export = new ExportOrder { Capture = capture.Id, Folder = folder.FullName, Channels = channels, AnalogDownsampling = 1 };
            await CallAsync(client.ExportRawDataBinaryAsync, export, TimeSpan.FromSeconds(10) + 20 * request.Duration, cancellation);
            return read([.. request.Ports.Select(port => SaleaeBinary.ReadDigital(Path.Combine(folder.FullName, $"digital_{port}.bin")))]);
        }
        catch (Exception failure) when (failure is FileNotFoundException or CaptureFormatException)
        {
            throw new BenchException($"its export cannot be read: {failure.Message} If Logic 2 runs on another computer, set 'export-folder' to a shared one.", failure);
        }
        finally
        {
            // Logic 2 keeps every capture in memory until it is closed.
            await (capture is null ? Task.CompletedTask : CallAsync(client.CloseCaptureAsync, capture, TimeSpan.Zero, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            folder.Delete(recursive: true);
        }
    }

    public ValueTask DisposeAsync()
    {
        channel.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<TReply> CallAsync<TRequest, TReply>(
        Func<TRequest, CallOptions, AsyncUnaryCall<TReply>> call, TRequest request, TimeSpan busy, CancellationToken cancellation,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(call))] string method = "")
    {
        var name = method[(method.LastIndexOf('.') + 1)..^"Async".Length];
        try
        {
            using var pending = call(request, new CallOptions(deadline: DateTime.UtcNow + context.Timeout + busy, cancellationToken: cancellation));
            var reply = await pending;
            context.Record($"{name} {request}", $"{reply}");
            return reply;
        }
        catch (RpcException failure)
        {
            cancellation.ThrowIfCancellationRequested();
            context.Record($"{name} {request}", $"{failure.StatusCode} {failure.Status.Detail}");
            throw new BenchException(
                failure.StatusCode switch
                {
                    StatusCode.Unavailable => "Logic 2 does not answer. Start it, and turn on its automation server under Preferences.",
                    StatusCode.DeadlineExceeded => $"it did not finish {name} in time.",
                    _ => $"it refused {name}: {failure.Status.Detail}",
                },
                failure);
        }
    }
}
