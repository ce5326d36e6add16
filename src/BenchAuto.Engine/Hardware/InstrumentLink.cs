using BenchAuto.Engine.Benches;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using BenchAuto.Visa;

namespace BenchAuto.Engine.Hardware;

/// <summary>One instrument's driver and connections. Whatever goes wrong in it comes out as a <see cref="BenchException"/> that names it.</summary>
internal sealed class InstrumentLink(InstrumentDefinition definition, string address, Transcript transcript) : IInstrumentContext, IAsyncDisposable
{
    private readonly List<IDisposable> connections = [];
    private IInstrument? driver;

    public InstrumentDefinition Definition => definition;

    public string Address => address;

    public SettingValues Settings => definition.Settings;

    public TimeSpan Timeout => definition.Timeout;

    /// <summary>Null until it has been reached.</summary>
    public string? Identity { get; private set; }

    /// <summary>Drops any earlier connection first.</summary>
    public async Task ConnectAsync(CancellationToken cancellation)
    {
        await DisposeAsync();
        driver = await GuardAsync(() => definition.Driver.Instance.ConnectAsync(this, cancellation), cancellation);
        Identity = driver.Identity;
    }

    public Task<T> UseAsync<T>(Func<IInstrument, Task<T>> use, CancellationToken cancellation) =>
        GuardAsync(() => use(driver ?? throw new BenchException("it is not connected.")), cancellation);

    async Task<IConnection> IInstrumentContext.OpenAsync(CancellationToken cancellation)
    {
        var connection = await SocketConnection.OpenAsync(SocketAddress.Parse(address) ?? throw new BenchException("that is not an address."), definition.Timeout, cancellation);
        connections.Add(connection);
        return transcript.Record(definition.Name, connection);
    }

    void IInstrumentContext.Record(string request, string reply)
    {
        transcript.Write(definition.Name, '>', request);
        transcript.Write(definition.Name, '<', reply);
    }

    public async ValueTask DisposeAsync()
    {
        (var old, driver) = (driver, null);
        try
        {
            await (old?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
        catch (Exception failure)
        {
            transcript.Write(definition.Name, '#', $"closing failed: {failure.Message}");
        }

        connections.ForEach(connection => connection.Dispose());
        connections.Clear();
    }

    private async Task<T> GuardAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        try
        {
            return await call();
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            var message = failure is BenchException ? failure.Message : $"its driver failed with {failure.GetType().Name}: {failure.Message}";
            transcript.Write(definition.Name, '#', message);
            throw new BenchException($"{definition.Name} ({definition.Driver.Entry.Name} at {address}): {message}", failure);
        }
    }
}
