using System.Device.Gpio;
using System.Diagnostics;

namespace BenchAuto.Instruments.RaspberryPi.Local;

/// <summary>A computer's own lines, or an emulator's.</summary>
internal interface ILines : IDisposable
{
    string Identity { get; }

    /// <param name="high">Null makes it an input, pulled down.</param>
    /// <returns>What the line then reads as.</returns>
    bool Set(int line, bool? high);

    bool IsDriven(int line);

    byte[] Transfer(int select, byte[] frame, int mode, double bitRate);
}

/// <summary>
/// Lines through System.Device.Gpio. SPI is clocked in software, at no more than the rate asked for:
/// the kernel's SPI driver holds its select high for good, which an unpowered chip must not see.
/// </summary>
internal sealed class LocalLines(GpioController controller) : ILines
{
    public string Identity => $"GPIO of {Environment.MachineName}";

    public bool Set(int line, bool? high)
    {
        var mode = high is not null ? PinMode.Output : controller.IsPinModeSupported(Opened(line), PinMode.InputPullDown) ? PinMode.InputPullDown : PinMode.Input;
        if (high is { } level && !IsDriven(line))
        {
            // Opened with its level, it does not show the other one first.
            controller.ClosePin(line);
            controller.OpenPin(line, mode, level);
        }
        else if (high is null)
        {
            controller.SetPinMode(line, mode);
        }
        else
        {
            controller.Write(line, high.Value);
        }

        return controller.Read(line) == PinValue.High;
    }

    public bool IsDriven(int line) => controller.GetPinMode(Opened(line)) == PinMode.Output;

    public byte[] Transfer(int select, byte[] frame, int mode, double bitRate)
    {
        var (idle, isLate, reply) = (mode >= 2, mode % 2 == 1, new byte[frame.Length]);
        void Step(int line, bool high)
        {
            Set(line, high);
            for (var since = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(since).TotalSeconds < 0.5 / bitRate;)
            {
                Thread.SpinWait(1);
            }
        }

        Set(Header.Miso, null);
        Step(select, true);
        Step(Header.Clock, idle);
        Step(select, false);
        for (var bit = 0; bit < 8 * frame.Length; bit++)
        {
            // Data changes on one edge, and is read on the other.
            Set(Header.Clock, idle != isLate);
            Step(Header.Mosi, (frame[bit / 8] & (0x80 >> (bit % 8))) != 0);
            reply[bit / 8] |= (byte)(controller.Read(Header.Miso) == PinValue.High ? 0x80 >> (bit % 8) : 0);
            Step(Header.Clock, idle == isLate);
        }

        Step(Header.Clock, idle);
        Step(select, true);
        return reply;
    }

    public void Dispose() => controller.Dispose();

    private int Opened(int line) => controller.IsPinOpen(line) ? line : controller.OpenPin(line).PinNumber;
}
