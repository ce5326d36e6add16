using BenchAuto.Sdk.Emulation;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Settings;

namespace BenchAuto.Engine.Described;

/// <summary>The driver that an instrument file makes.</summary>
internal sealed class DescribedPlugin(Description description) : IInstrumentPlugin
{
    public IReadOnlyList<Port> Ports(SettingValues settings) => description.Ports;

    public async Task<IInstrument> ConnectAsync(IInstrumentContext context, CancellationToken cancellation)
    {
        var talk = new Conversation(await context.OpenAsync(cancellation), description.ErrorQuery);
        return new Driver(description, talk, await talk.IdentifyAsync([description.Model], cancellation));
    }

    public IEmulator CreateEmulator(IEmulatedBench bench) => new DescribedEmulator(description, bench);

    private sealed class Driver(Description description, Conversation talk, string identity) : IInstrument
    {
        private readonly Dictionary<string, Channel> channels = description.Ports.ToDictionary(port => port.Name, port => new Channel(description, talk, port.Name));

        public string Identity => identity;

        public IRole Role(string port) => channels[port];

        public async Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation)
        {
            await talk.ReadErrorsAsync(cancellation);
            await talk.CommandsAsync(ports.SelectMany(port => description.Setup.Select(command => Description.Fill(command, port))), cancellation);
        }

        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    /// <summary>The kind of port decides which of its roles the host uses.</summary>
    private sealed class Channel(Description description, Conversation talk, string port) : ISourceMeter, IChamber, IVoltmeter
    {
        private const double ReadBackFraction = 1e-3, ReadBackVolts = 1e-3, ReadBackDegrees = 0.051;

        private DcSource? present;

        private DcSource Present => present ?? throw new InvalidOperationException("The output has not been set.");

        public async Task SetAsync(DcSource source, CancellationToken cancellation)
        {
            present = source.IsCurrent ? throw new BenchException("it cannot source a current.") : null;
            await talk.CommandAsync(Job("set-limit", source.Limit), cancellation);
            await talk.ConfirmAsync(Job("get-limit"), source.Limit, cancellation, 10 * ReadBackFraction);
            await talk.CommandAsync(Job("set-voltage", source.Level), cancellation);
            await talk.ConfirmAsync(Job("get-voltage"), source.Level, cancellation, ReadBackFraction, ReadBackVolts);
            present = source;
        }

        public async Task SetAsync(double celsius, CancellationToken cancellation)
        {
            await talk.CommandAsync(Job("set-temperature", celsius), cancellation);
            await talk.ConfirmAsync(Job("get-temperature"), celsius, cancellation, 0, ReadBackDegrees);
            await talk.CommandAsync(Job("turn-on"), cancellation);
        }

        public async Task TurnOnAsync(CancellationToken cancellation)
        {
            await talk.ConfirmAsync(Job("get-limit"), Present.Limit, cancellation, 10 * ReadBackFraction);
            await talk.CommandAsync(Job("turn-on"), cancellation);
        }

        public Task TurnOffAsync(CancellationToken cancellation) => talk.SendAsync(Job("turn-off"), cancellation);

        public Task<bool> IsOnAsync(CancellationToken cancellation) => talk.FlagAsync(Job("is-on"), cancellation);

        /// <summary>
        /// Supplies share no query for this, but the output of any sags. So does one that has tripped and still reads as on.
        /// Below its current limit, it gets half a second in case it is only rising.
        /// </summary>
        public async Task<bool> IsInComplianceAsync(CancellationToken cancellation)
        {
            for (var looks = 0; await MeasureAsync(1, cancellation) is var now && now.Volts < 0.99 * Present.Level - now.VoltsAccuracy; looks++)
            {
                if (looks == 5 || now.Amperes >= 0.9 * Present.Limit)
                {
                    return true;
                }

                await Task.Delay(100, cancellation);
            }

            return false;
        }

        public async Task<DcReading> MeasureAsync(double lineCycles, CancellationToken cancellation)
        {
            var (volts, amperes) = (await ReadAsync("measure-voltage", cancellation), await ReadAsync("measure-current", cancellation));
            return new DcReading(volts, amperes, description.Volts.At(volts), description.Amperes.At(amperes));
        }

        public Task<double> MeasureAsync(CancellationToken cancellation) => ReadAsync("measure-temperature", cancellation);

        public async Task<AnalogRecord> MeasureAsync(double lineCycles, int count, CancellationToken cancellation)
        {
            var volts = new double[count];
            for (var i = 0; i < count; i++)
            {
                volts[i] = await ReadAsync("measure-voltage", cancellation);
            }

            return new AnalogRecord(volts, null, volts.Max(description.Volts.At));
        }

        private async Task<double> ReadAsync(string job, CancellationToken cancellation) => (await talk.NumbersAsync(Job(job), 1, cancellation))[0];

        private FormattableString Job(string job, double value = 0) => Description.Fill(description.Commands[job], port, value);
    }
}
