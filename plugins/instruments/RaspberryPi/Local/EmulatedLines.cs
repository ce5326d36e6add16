using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.RaspberryPi.Local;

/// <summary>A computer's own lines have no wire protocol to emulate, so this one carries the calls of <see cref="ILines"/>.</summary>
internal sealed class EmulatedLines : ScpiEmulator
{
    private const double Impedance = 30;

    private readonly IEmulatedBench bench;
    private readonly Dictionary<int, bool> driven = [];

    public EmulatedLines(IEmulatedBench bench)
        : base($"BenchAuto,GPIO,{bench.SerialNumber},1")
    {
        this.bench = bench;
        Query("SET?", call => Set(Line(call), call.Is("OPEN", 1) ? null : call.Flag(1)) ? "1" : "0");
        Query("DRIVEN?", call => driven.ContainsKey(Line(call)) ? "1" : "0");
        Query("TRANSFER?", call =>
        {
            Array.ForEach([Header.Clock, Header.Mosi, Line(call)], line => Set(line, line == Line(call)));
            return Convert.ToHexString(bench.Transfer(PortOf(Line(call)), (int)call.Within(0, 3, 1), Convert.FromHexString(call.Text(2)), Header.HighVolts));
        });
    }

    protected override void Reset() => driven.Keys.ToList().ForEach(line => Set(line, null));

    private static int Line(ScpiCall call) => (int)call.Within(0, 27);

    private static string PortOf(int line) => line == Header.Select(0) ? Header.SpiPorts[0] : line == Header.Select(1) ? Header.SpiPorts[1] : Header.PortOf(line);

    private bool Set(int line, bool? high)
    {
        _ = high is { } level ? driven[line] = level : driven.Remove(line);
        if (line is not (Header.Clock or Header.Mosi))
        {
            bench.Drive(PortOf(line), high is null ? null : new Signal(high.Value ? Header.HighVolts : 0), Impedance);
        }

        return high ?? false;
    }

    /// <summary>It blocks, as the real calls do. The host's deadlines hold all the same.</summary>
    internal sealed class Client(Conversation talk, string identity) : ILines
    {
        public string Identity => identity;

        public bool Set(int line, bool? high) => talk.FlagAsync($"SET? {line},{high switch { true => "ON", false => "OFF", null => "OPEN" }}", default).GetAwaiter().GetResult();

        public bool IsDriven(int line) => talk.FlagAsync($"DRIVEN? {line}", default).GetAwaiter().GetResult();

        public byte[] Transfer(int select, byte[] frame, int mode, double bitRate) =>
            Convert.FromHexString(talk.QueryAsync($"TRANSFER? {select},{mode},{Convert.ToHexString(frame)}", default).GetAwaiter().GetResult());

        public void Dispose()
        {
        }
    }
}
