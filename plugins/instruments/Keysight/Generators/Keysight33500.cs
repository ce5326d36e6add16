using BenchAuto.Sdk.Instruments;
using BenchAuto.Sdk.Signals;

namespace BenchAuto.Instruments.Keysight.Generators;

/// <summary>Follows the 33500 Series Operating and Service Guide. It avoids APPLy, which also turns the output on.</summary>
internal sealed class Keysight33500(Conversation talk, string identity) : IInstrument
{
    private readonly Dictionary<string, Channel> channels = new() { ["1"] = new(talk, 1), ["2"] = new(talk, 2) };

    public string Identity => identity;

    public IRole Role(string port) => channels[port];

    public async Task ResetAsync(IReadOnlyList<string> ports, CancellationToken cancellation)
    {
        await talk.CommandAsync($"*RST;*CLS", cancellation);
        await talk.MarkAsync(cancellation);
        foreach (var port in ports)
        {
            await channels[port].ResetAsync(cancellation);
        }
    }

    public Task<bool> HasRestartedAsync(CancellationToken cancellation) => talk.HasLostMarkAsync(cancellation);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private sealed class Channel(Conversation talk, int n) : IGenerator
    {
        private const double InfiniteLoad = 9.9e37;

        // Levels keep four digits.
        private const double Resolution = 1e-3;

        private Waveform present = Waveform.Dc(0);

        // The load setting only rescales the numbers. Left at 50 Ω, an open input would get twice every level.
        public Task ResetAsync(CancellationToken cancellation)
        {
            present = Waveform.Dc(0);
            return talk.CommandAsync($"OUTP{n}:LOAD INF;:SOUR{n}:VOLT:UNIT VPP;:SOUR{n}:FUNC DC", cancellation);
        }

        public async Task SetAsync(Waveform waveform, CancellationToken cancellation)
        {
            await talk.ConfirmAsync($"OUTP{n}:LOAD?", InfiniteLoad, cancellation);
            var function = waveform.Shape switch { Shape.Sine => "SIN", Shape.Triangle => "TRI", Shape.Square => "SQU", _ => "DC" };
            FormattableString shape = $"SOUR{n}:FUNC {function}", offset = $"SOUR{n}:VOLT:OFFS {waveform.Offset:G9}";
            FormattableString amplitude = $"SOUR{n}:VOLT {waveform.PeakToPeak:G9}", frequency = $"SOUR{n}:FREQ {waveform.Frequency:G15}";

            // Shrink before moving and move before growing, so that the output stays between the old span and the new.
            // A triangle has a lower top frequency than the others, so it takes its frequency first.
            FormattableString[] commands = waveform.Shape == Shape.Dc ? [shape, offset] :
            [
                .. waveform.PeakToPeak < present.PeakToPeak ? new[] { amplitude, offset } : [offset, amplitude],
                $"OUTP{n}:POL {(waveform.IsInverted ? "INV" : "NORM")}",
                .. waveform.Shape == Shape.Triangle ? new[] { frequency, shape } : [shape, frequency],
            ];
            foreach (var command in commands)
            {
                await talk.CommandAsync(command, cancellation);
            }

            present = waveform;
            await talk.ConfirmAsync($"SOUR{n}:VOLT:OFFS?", waveform.Offset, cancellation, Resolution, rounding: 2e-4);
            if (waveform.Shape != Shape.Dc)
            {
                await talk.ConfirmAsync($"SOUR{n}:VOLT?", waveform.PeakToPeak, cancellation, Resolution);
                await talk.ConfirmAsync($"SOUR{n}:FREQ?", waveform.Frequency, cancellation, 1e-12, rounding: 1e-6);
            }
        }

        public Task AlignAsync(CancellationToken cancellation) => talk.CommandAsync($"SOUR{n}:PHAS:SYNC", cancellation);

        public async Task TurnOnAsync(CancellationToken cancellation)
        {
            await talk.ConfirmAsync($"OUTP{n}:LOAD?", InfiniteLoad, cancellation);
            await talk.CommandAsync($"OUTP{n} ON", cancellation);
        }

        public Task TurnOffAsync(CancellationToken cancellation) => talk.SendAsync($"OUTP{n} OFF", cancellation);

        public Task<bool> IsOnAsync(CancellationToken cancellation) => talk.FlagAsync($"OUTP{n}?", cancellation);
    }
}
