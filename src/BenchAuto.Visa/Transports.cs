using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Visa;

internal static class Transports
{
    public static async Task<ITransport> OpenAsync(string address, TimeSpan timeout, CancellationToken cancellation) =>
        await SocketConnection.OpenAsync(SocketAddress.Parse(address) ?? throw new BenchException("that is not an address."), timeout, cancellation);

    /// <summary>The same for every way of writing one instrument's address.</summary>
    public static string Identify(string address) =>
        SocketAddress.Parse(address) is { } socket ? $"{socket.Host.ToLowerInvariant().Replace("localhost", "127.0.0.1", StringComparison.Ordinal)}:{socket.Port}" : address;
}
