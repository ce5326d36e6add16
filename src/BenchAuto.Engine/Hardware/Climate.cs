using BenchAuto.Engine.Benches;
using BenchAuto.Results.Records;
using BenchAuto.Sdk.Instruments;

namespace BenchAuto.Engine.Hardware;

/// <summary>Takes the chamber to a temperature, lets the die soak, and sees that it stays there.</summary>
internal sealed class Climate(Rack rack, Chamber chamber, ILab lab, TimeSpan soak)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(2);

    private double? soaked;

    /// <summary>The latest.</summary>
    public double? Reading { get; private set; }

    public async Task<bool> HoldsAsync(double celsius, CancellationToken cancellation) => soaked == celsius && Math.Abs(await MeasureAsync(cancellation) - celsius) <= chamber.Within;

    /// <summary>The soak starts afresh whenever the chamber leaves its band.</summary>
    public async Task ReachAsync(double celsius, CancellationToken cancellation)
    {
        soaked = null;
        await rack.TellAsync<IChamber>(chamber.Terminal, (role, token) => role.SetAsync(celsius, token), cancellation);
        for (TimeSpan waited = default, left = soak; ; waited += PollInterval)
        {
            var now = await MeasureAsync(cancellation);
            var isThere = Math.Abs(now - celsius) <= chamber.Within;
            if (isThere && left <= TimeSpan.Zero)
            {
                soaked = celsius;
                return;
            }

            if (!isThere && waited >= chamber.Timeout)
            {
                throw new HazardException(FormattableString.Invariant(
                    $"{chamber.Terminal} is at {now:0.#} °C, not {celsius:0.#} °C, after {Figures.Duration(waited)}. Check its door and its cooling, or raise the 'timeout' of the bench's 'chamber'."));
            }

            left = isThere ? left - PollInterval : soak;
            await lab.WaitAsync(PollInterval, cancellation);
        }
    }

    public async Task VerifyAsync(CancellationToken cancellation)
    {
        if (soaked is { } celsius && !await HoldsAsync(celsius, cancellation))
        {
            soaked = null;
            throw new BenchException(FormattableString.Invariant($"{chamber.Terminal} has drifted more than {chamber.Within:0.##} °C from {celsius:0.#} °C."));
        }
    }

    private async Task<double> MeasureAsync(CancellationToken cancellation) =>
        (Reading = await rack.AskAsync<IChamber, double>(chamber.Terminal, (role, token) => role.MeasureAsync(token), cancellation)).Value;
}
