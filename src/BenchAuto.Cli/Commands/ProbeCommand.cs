using System.CommandLine;
using System.Net.Sockets;
using BenchAuto.Cli.Presentation;
using BenchAuto.Engine.Benches;
using BenchAuto.Engine.Hardware;
using BenchAuto.Engine.Input;
using BenchAuto.Engine.Safety;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Cli.Commands;

internal sealed class ProbeCommand : ToolCommand
{
    private readonly Argument<string> bench;

    public ProbeCommand()
        : base("probe", "Identifies each instrument that a bench file lists. It turns nothing on, and scans no network.") => bench = Argument("BENCH", "The bench file");

    public override async Task<int> RunAsync(ParseResult parsed, Streams streams)
    {
        var (path, problems) = (parsed.GetRequiredValue(bench), new Problems());
        var instruments = (YamlFile.Read(path, new Location(path), problems) is { } file ? BenchReader.Read(file, null, FindPlugins(parsed, streams), problems)?.Instruments : null) ?? [];
        problems.ThrowIfAny();

        // Opening an instrument clears it, which would cut into a run's exchange.
        using var held = await BenchLock.ForHostAsync(instruments.Select(instrument => instrument.Address), $"{Environment.UserName}'s probe (process {Environment.ProcessId})");
        var findings = await Task.WhenAll(instruments.Select(IdentifyAsync));
        streams.PrintTable([.. instruments.Zip(findings, (instrument, found) => new[] { instrument.Name, instrument.Driver.Entry.Name, instrument.Address, found.IsWell ? "ok" : "FAILED", found.Text })]);
        return findings.All(found => found.IsWell) ? ExitCode.Pass : ExitCode.Inconclusive;
    }

    private static async Task<(bool IsWell, string Text)> IdentifyAsync(InstrumentDefinition instrument)
    {
        await using var link = new InstrumentLink(instrument, instrument.Address, instrument.Timeout, new Transcript(TextWriter.Null));
        try
        {
            await link.ConnectAsync(CancellationToken.None);
            return (true, link.Identity ?? "");
        }
        catch (BenchException failure)
        {
            return (false, failure.GetBaseException() switch
            {
                SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
                    "The connection was refused: nothing listens on that port. Check the port, and that the service is turned on in the instrument's LAN settings.",
                SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } => "There is no such host. Check the name, or use the IP address on the front panel.",
                TimeoutException or OperationCanceledException => FormattableString.Invariant(
                    $"Timeout: no answer within {instrument.Timeout.TotalSeconds:0.#} s. Check that it is on, that no other program holds it, its command language, and on a serial line the baud rate and terminator."),
                _ => failure.InnerException is BenchException { Message: [var first, .. var rest] } ? char.ToUpperInvariant(first) + rest : failure.Message,
            });
        }
    }
}
