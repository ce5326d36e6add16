using System.Text;
using BenchAuto.Engine.Benches;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;
using BenchAuto.Visa;
using Polly;
using Polly.Timeout;

namespace BenchAuto.Engine.Hardware;

/// <summary>
/// One instrument's driver. Calls go one at a time, each under a deadline that holds even if the driver blocks its thread.
/// After any failure the driver is dropped with its connections, and whatever went wrong comes out as a <see cref="BenchException"/>.
/// </summary>
internal sealed class InstrumentLink(InstrumentDefinition definition, string address, TimeSpan timeout, Transcript transcript) : IAsyncDisposable
{
    // An exchange under way at an interruption gets this long to finish, so that no command is left to arrive after the shutdown.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private static readonly ResiliencePropertyKey<TimeSpan> Allowed = new("allowed");

    private static readonly ResiliencePipeline Deadline = new ResiliencePipelineBuilder()
        .AddTimeout(new TimeoutStrategyOptions { TimeoutGenerator = arguments => new(arguments.Context.Properties.GetValue(Allowed, default)) }).Build();

    private readonly SemaphoreSlim turn = new(1);
    private readonly Replay? replay = Replay.At(address, definition.Name);
    private Session? session;

    public InstrumentDefinition Definition => definition;

    public string Address => address;

    /// <summary>Null until it has been reached.</summary>
    public string? Identity { get; private set; }

    public bool IsConnected => session?.Driver is not null;

    public Task ConnectAsync(CancellationToken cancellation) => CallAsync(
        async token =>
        {
            _ = Drop();
            var fresh = session = new Session(definition, address, timeout, transcript, replay);
            var driver = await definition.Driver.Instance.ConnectAsync(fresh, token);
            fresh.Driver = driver;
            return Identity = Identity is null || Identity == driver.Identity ? driver.Identity : throw new BenchException($"it is now '{driver.Identity}', and was '{Identity}'.");
        },
        TimeSpan.Zero,
        cancellation);

    /// <param name="busy">How long the operation itself is expected to take.</param>
    public Task<T> UseAsync<T>(Func<IInstrument, CancellationToken, Task<T>> use, TimeSpan busy, CancellationToken cancellation) =>
        CallAsync(token => use(session?.Driver ?? throw new BenchException("it is not connected."), token), busy, cancellation);

    public async ValueTask DisposeAsync()
    {
        await Drop().WaitAsync(timeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        turn.Dispose();
    }

    private Task Drop() => Interlocked.Exchange(ref session, null)?.Close() ?? Task.CompletedTask;

    private async Task<T> CallAsync<T>(Func<CancellationToken, Task<T>> call, TimeSpan busy, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);

        // Room for one exchange to time out and be repeated.
        var allowed = 2.5 * timeout + busy;
        using var abandon = new CancellationTokenSource();
        using var interruption = cancellation.Register(() => abandon.CancelAfter(Grace));
        var context = ResilienceContextPool.Shared.Get(abandon.Token);
        context.Properties.Set(Allowed, allowed);
        try
        {
            ValueTask<T> Detached(CancellationToken token) => new(Task.Run(() => call(token), token).WaitAsync(token));
            return await Deadline.ExecuteAsync(attempt => Detached(attempt.CancellationToken), context);
        }
        catch (Exception failure)
        {
            _ = Drop();
            cancellation.ThrowIfCancellationRequested();
            var message = failure switch
            {
                BenchException => failure.Message,
                TimeoutRejectedException => FormattableString.Invariant($"its driver did not return within {allowed.TotalSeconds:0.#} s."),
                _ => $"its driver failed with {failure.GetType().Name}: {failure.Message}",
            };
            transcript.Remark(definition.Name, message);
            throw new BenchException($"{definition.Name} ({definition.Driver.Entry.Name} at {address}): {message}", failure);
        }
        finally
        {
            ResilienceContextPool.Shared.Return(context);
            turn.Release();
        }
    }

    /// <summary>One driver and what it opened.</summary>
    private sealed class Session(InstrumentDefinition definition, string address, TimeSpan timeout, Transcript transcript, Replay? replay) : IInstrumentContext
    {
        private readonly List<RecoveringConnection> connections = [];
        private bool isClosed;

        public IInstrument? Driver { get; set; }

        public string Address => address;

        public SettingValues Settings => definition.Settings;

        public TimeSpan Timeout => timeout;

        public async Task<IConnection> OpenAsync(CancellationToken cancellation)
        {
            var options = new LinkOptions(timeout) { Serial = definition.Serial };
            var connection = new RecoveringConnection(
                definition.Name, token => replay is null ? Transports.OpenAsync(address, options, token) : Transport.OpenAsync(_ => Task.FromResult<IChannel>(replay), options, token), transcript);
            lock (connections)
            {
                connections.Add(isClosed ? throw new BenchException("the connection was closed.") : connection);
            }

            await connection.OpenAsync(cancellation);
            return connection;
        }

        public async Task<ProgramResult> RunAsync(string program, IReadOnlyList<string> arguments, CancellationToken cancellation)
        {
            var result = isClosed ? throw new BenchException("the connection was closed.") : await ExternalProgram.RunAsync(address, program, arguments, cancellation);
            Record($"{program} {string.Join(' ', arguments)}", $"exit {result.ExitCode} {result.Output}{result.Errors}");
            return result;
        }

        public void Record(string request, string reply)
        {
            transcript.Write(definition.Name, '>', Encoding.UTF8.GetBytes(request));
            transcript.Write(definition.Name, '<', Encoding.UTF8.GetBytes(reply));
        }

        public Task Close()
        {
            lock (connections)
            {
                isClosed = true;
                connections.ForEach(connection => connection.Dispose());
            }

            return Driver is { } driver ? Task.Run(() => driver.DisposeAsync().AsTask()) : Task.CompletedTask;
        }
    }
}
