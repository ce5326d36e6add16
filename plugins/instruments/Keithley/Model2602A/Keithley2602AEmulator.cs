using System.Globalization;
using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Instruments.Keithley.Model2602A;

internal sealed class Keithley2602AEmulator : IMessageEmulator
{
    private const int ErrorQueueLength = 100;

    private readonly TspInterpreter tsp = new();
    private readonly Queue<TspException> errors = new();
    private readonly List<string> printed = [];
    private readonly EmulatedChannel[] channels;
    private readonly string identity;
    private double digits = 6;

    public Keithley2602AEmulator(IEmulatedBench bench)
    {
        identity = $"Keithley Instruments Inc., Model 2602A, {bench.SerialNumber}, 2.2.6";
        channels = [new(tsp, bench, "a"), new(tsp, bench, "b")];
        tsp.Function("print", values =>
        {
            printed.Add(string.Join('\t', values.Select(Format)));
            return [];
        });
        tsp.Procedure("reset", Reset);
        tsp.Procedure("errorqueue.clear", errors.Clear);
        tsp.Attribute("errorqueue.count", () => (double)errors.Count);
        tsp.Function("errorqueue.next", _ => errors.TryDequeue(out var error) ? [(double)error.Code, error.Message, 20.0, 1.0] : [0.0, "Queue Is Empty", 0.0, 1.0]);
        tsp.Attribute("format.asciiprecision", () => digits, value => digits = TspException.Within(value, 1, 16));
        tsp.Constant("format.ASCII", 1);
        tsp.Attribute("format.data", () => 1.0, value => TspException.Within(value, 1, 1));
        tsp.Attribute("localnode.prompts", () => 0.0, value => TspException.Within(value, 0, 0));
        tsp.Attribute("localnode.showerrors", () => 0.0, value => TspException.Within(value, 0, 0));
        tsp.Attribute("localnode.linefreq", () => 50.0);
        tsp.Attribute("localnode.model", () => "2602A");
        tsp.Attribute("localnode.serialno", () => bench.SerialNumber);
    }

    public string? Handle(string message)
    {
        printed.Clear();
        try
        {
            switch (message.Trim().ToUpperInvariant())
            {
                case "*IDN?":
                    return identity;
                case "*OPC?":
                    return "1";
                case var common:
                    tsp.Run(common switch { "*RST" => "reset()", "*CLS" => "errorqueue.clear()", _ => message });
                    break;
            }
        }
        catch (TspException error)
        {
            if (errors.Count < ErrorQueueLength)
            {
                errors.Enqueue(error);
            }
        }

        return printed.Count > 0 ? string.Join('\n', printed) : null;
    }

    private void Reset()
    {
        digits = 6;
        Array.ForEach(channels, channel => channel.Reset());
    }

    private string Format(object? value) => value switch
    {
        double number => number.ToString($"0.{new string('0', (int)digits - 1)}e+00", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        _ => value as string ?? "nil",
    };
}
