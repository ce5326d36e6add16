using System.Device.Gpio;
using BenchAuto.Instruments.RaspberryPi.Local;

namespace BenchAuto.Tests.Plugins.Instruments;

public class LocalLinesTests
{
    [Test]
    public void Software_SPI_exchanges_a_frame_with_a_shift_register_and_lets_its_lines_go([Range(0, 3)] int mode)
    {
        var chip = new ShiftRegister(mode);
        using var lines = new LocalLines(new GpioController(chip));
        Assert.That(lines.Transfer(8, [0x81, 0x3C], mode, 1e6), Is.EqualTo(new byte[] { 0xA5, 0x0F }));
        Assert.That((chip.Word, lines.IsDriven(8)), Is.EqualTo((0x813C, true)));
        Assert.That((lines.Set(8, null), lines.IsDriven(8)), Is.EqualTo((false, false)));
    }

    /// <summary>Sixteen bits on the Pi's SPI lines. Modes 0 and 3 sample on the rising edge, and the output changes on the other.</summary>
    private sealed class ShiftRegister(int mode) : GpioDriver
    {
        private readonly PinMode[] modes = new PinMode[28];
        private readonly bool[] levels = [.. Enumerable.Range(0, 28).Select(line => line == 8)];
        private bool output = true;

        public int Word { get; private set; } = 0xA50F;

        protected override int PinCount => 28;

        protected override void OpenPin(int pinNumber) => modes[pinNumber] = PinMode.Input;

        protected override void ClosePin(int pinNumber) => modes[pinNumber] = PinMode.Input;

        protected override void SetPinMode(int pinNumber, PinMode mode) => modes[pinNumber] = mode;

        protected override PinMode GetPinMode(int pinNumber) => modes[pinNumber];

        protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

        protected override PinValue Read(int pinNumber) => pinNumber == 9 ? output : levels[pinNumber] && modes[pinNumber] == PinMode.Output;

        protected override void Write(int pinNumber, PinValue value)
        {
            if (pinNumber == 11 && !levels[8] && levels[11] != (bool)value)
            {
                (Word, output) = (bool)value == (mode is 0 or 3) ? (((Word << 1) | (levels[10] ? 1 : 0)) & 0xFFFF, output) : (Word, Word >= 0x8000);
            }

            levels[pinNumber] = (bool)value;
        }

        protected override WaitForEventResult WaitForEvent(int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) => throw new NotSupportedException();

        protected override void AddCallbackForPinValueChangedEvent(int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

        protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) => throw new NotSupportedException();
    }
}
