using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Instruments.Common;

/// <summary>A port of a <see cref="ScpiInstrument"/>.</summary>
internal interface IScpiChannel : IRole
{
    /// <summary>Called for each wired port, after <c>*RST</c>.</summary>
    Task ResetAsync(CancellationToken cancellation);
}

/// <summary>An IEEE 488.2 instrument that is reset as a whole.</summary>
/// <param name="channels">Those that this model has.</param>
internal sealed class ScpiInstrument(Conversation talk, string identity, IReadOnlyDictionary<string, IScpiChannel> channels) : IInstrument
{
    public string Identity => identity;

    /// <summary>With ports named 1, 2 and so on.</summary>
    public static ScpiInstrument Numbered(Conversation talk, string identity, int count, Func<int, IScpiChannel> channel) => new(talk, identity, Enumerable.Range(1, count).ToDictionary(n => $"{n}", channel));

    public static string ModelOf(string identity) => identity.Split(',')[1].Trim();

    public IRole Role(string port) => channels.GetValueOrDefault(port) ?? throw new BenchException($"a {ModelOf(identity)} has no port {port}. Correct the wiring.");

    public async Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation)
    {
        await talk.SendAsync($"*CLS", cancellation);
        await talk.SendAsync($"*RST", cancellation);
        await talk.NumbersAsync($"*OPC?", 1, cancellation, TimeSpan.FromSeconds(5));
        await talk.MarkAsync(cancellation);
        foreach (var port in ports)
        {
            await ((IScpiChannel)Role(port)).ResetAsync(cancellation);
        }
    }

    public Task<bool> HasRestartedAsync(CancellationToken cancellation) => talk.HasLostMarkAsync(cancellation);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
