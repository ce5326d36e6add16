using System.Diagnostics;
using System.Globalization;
using BenchAuto.Emulation.Servers;
using BenchAuto.Sdk.Emulation;
using BenchAuto.Visa;

namespace BenchAuto.Benchmarks;

/// <summary>BenchAuto and pyvisa-py in turn, against one emulator in a process of its own. pyvisa-py finds VXI-11 only on port 111, which takes root.</summary>
internal static class TransportBenchmarks
{
    private const int Queries = 5000, BlockBytes = 24_000_000, Rounds = 5;

    // Its best settings: large reads, no search for a terminator within the block, and no conversion of the bytes.
    private const string Peer = """
        import sys, time, pyvisa
        unit = pyvisa.ResourceManager('@py').open_resource(sys.argv[1], read_termination='\n', write_termination='\n', timeout=60000, chunk_size=1 << 20)
        start = time.perf_counter()
        for _ in range(int(sys.argv[2])): unit.query('*IDN?')
        middle = time.perf_counter()
        unit.read_termination = None
        unit.write('DATA?')
        block = unit.read_bytes(int(sys.argv[3]) + 12)
        print(middle - start, time.perf_counter() - middle, file=sys.stderr)
        """;

    public static async Task RunAsync()
    {
        foreach (var service in new[] { Service.Socket, Service.Vxi11, Service.HiSlip })
        {
            using var server = Process.Start(new ProcessStartInfo(Environment.ProcessPath, ["serve", $"{service}"]) { RedirectStandardInput = true, RedirectStandardOutput = true });
            var address = await server.StandardOutput.ReadLineAsync();
            var (ours, theirs) = (new List<double[]>(), new List<double[]>());
            for (var round = 0; round < Rounds; round++)
            {
                ours.Add(await TimeAsync(address));
                theirs.Add(service == Service.HiSlip ? [double.NaN, double.NaN]
                    : Array.ConvertAll(Timing.Run("/usr/bin/python3", "-c", Peer, address, $"{Queries}", $"{BlockBytes}").Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture)));
            }

            server.StandardInput.Close();
            var (query, block, peerQuery, peerBlock) = (ours.Min(time => time[0]), ours.Min(time => time[1]), theirs.Min(time => time[0]), theirs.Min(time => time[1]));
            var hasPeer = service != Service.HiSlip;
            Console.WriteLine($"{service,-7} query {1e6 * query / Queries:F1} µs" + (hasPeer ? $", pyvisa-py {1e6 * peerQuery / Queries:F1} µs: {peerQuery / query:F2}×, goal 1×" : ""));
            Console.WriteLine($"{service,-7} 24 MB {1e3 * block:F0} ms" + (hasPeer ? $", pyvisa-py {1e3 * peerBlock:F0} ms: {peerBlock / block:F2}×, goal 2×" : ""));
        }
    }

    public static async Task ServeAsync(string name)
    {
        var service = Enum.Parse<Service>(name);
        await using var server = await EmulatorServer.StartAsync(new Source(), service == Service.Vxi11 ? 111 : 0, service);
        Console.WriteLine(server.Address);
        await Console.In.ReadToEndAsync();
    }

    private static async Task<double[]> TimeAsync(string address)
    {
        using var link = await Transports.OpenAsync(address, new LinkOptions(TimeSpan.FromMinutes(1)), default);
        var (watch, query) = (Stopwatch.StartNew(), "*IDN?\n"u8.ToArray());
        for (var i = 0; i < Queries; i++)
        {
            await link.WriteAsync(query, default);
            await link.ReadLineAsync(default, default);
        }

        var middle = watch.Elapsed.TotalSeconds;
        await link.WriteAsync("DATA?\n"u8.ToArray(), default);
        await link.ReadBlockAsync(default, default);
        return [middle, watch.Elapsed.TotalSeconds - middle];
    }

    private sealed class Source : ScpiEmulator
    {
        public Source()
            : base("BenchAuto,Source,EMULATED,1")
        {
            var block = Block(Enumerable.Range(0, BlockBytes).Select(i => (byte)(127 + 120 * Math.Sin(i * 1e-3))).ToArray(), 9);
            Query("DATA?", _ => block);
        }

        protected override void Reset()
        {
        }
    }
}
