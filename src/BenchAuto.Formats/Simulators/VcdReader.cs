using System.Globalization;
using BenchAuto.Formats.Decoding;
using BenchAuto.Formats.Text;
using BenchAuto.Sdk.Quantities;

namespace BenchAuto.Formats.Simulators;

/// <summary>A value change dump (IEEE 1364). Scalars become logic lines, on which x and z hold the last level; vectors and reals become held values.</summary>
internal sealed class VcdReader : ICaptureReader
{
    public const int MostVariables = 100_000;

    public bool Recognizes(ReadOnlySpan<byte> head) => TextFile.IsText(head) && TextFile.Decode(head[..Math.Min(head.Length, 4096)]).TrimStart() is var text
        && (text.StartsWith('$') || text.StartsWith("META ", StringComparison.Ordinal)) && text.Contains("$end", StringComparison.Ordinal);

    public CaptureFile Read(string path, ReadOptions options)
    {
        using var lines = new LineReader(path);
        var dump = new Dump(lines);
        while (lines.TryRead(out var line))
        {
            foreach (var token in line.SplitAny(" \t\u00A0"))
            {
                if (!line[token].IsEmpty)
                {
                    dump.Take(line[token]);
                }
            }
        }

        return new CaptureFile("vcd", dump.Finish());
    }

    private sealed class Variable(int width, bool isReal)
    {
        public EdgeRecorder? Line { get; } = width == 1 && !isReal ? new EdgeRecorder() : null;

        public List<double> Times { get; } = [];

        public List<double> Values { get; } = [];

        public int? Bits => isReal || width > 32 ? null : width;
    }

    private sealed class Dump(LineReader lines)
    {
        private readonly Dictionary<string, Variable> byCode = [];
        private readonly List<(string Name, Variable Variable)> declared = [];
        private readonly List<string> scopes = [];
        private List<string>? command;
        private bool isDefined;
        private double unit = 1, start = double.NaN, now;
        private double? pending;
        private long held;

        public void Take(ReadOnlySpan<char> token)
        {
            if (pending is { } value)
            {
                pending = null;
                Change(token, value);
            }
            else if (command is not null)
            {
                TakeArgument(command, token);
            }
            else if (token[0] == '$')
            {
                command = token is "$dumpvars" or "$dumpall" or "$dumpon" or "$dumpoff" or "$end" ? null : [token.ToString()];
            }
            else if (isDefined)
            {
                TakeChange(token);
            }
        }

        public List<Channel> Finish()
        {
            if (!isDefined || command is not null || pending is not null)
            {
                throw Damaged("it ends too soon");
            }

            var first = double.IsNaN(start) ? 0 : start;
            return [.. declared.Where(entry => entry.Variable.Line is not null || entry.Variable.Values.Exists(value => !double.IsNaN(value))).Select<(string Name, Variable Variable), Channel>(entry =>
            {
                var (variable, known) = (entry.Variable, entry.Variable.Values.FindIndex(value => !double.IsNaN(value)));
                return variable.Line is { } line
                    ? new LogicChannel(entry.Name, line.Trace(first, now))
                    : new AnalogChannel(entry.Name, [.. variable.Values.Skip(known)]) { Times = [.. variable.Times.Skip(known)], IsHeld = true, Bits = variable.Bits };
            })];
        }

        private void TakeChange(ReadOnlySpan<char> token)
        {
            switch (char.ToLowerInvariant(token[0]))
            {
                case '#':
                    now = ulong.TryParse(token[1..], CultureInfo.InvariantCulture, out var ticks) && ticks * unit >= now ? ticks * unit : throw Damaged($"the time {CaptureFormatException.Quote(token)} is out of order");
                    start = double.IsNaN(start) ? now : start;
                    break;
                case 'b':
                    pending = 0.0;
                    foreach (var bit in token[1..])
                    {
                        pending = 2 * pending + (bit == '0' ? 0 : bit == '1' ? 1 : double.NaN);
                    }

                    break;
                case 'r' or 's':
                    pending = double.TryParse(token[1..], NumberStyles.Float, CultureInfo.InvariantCulture, out var real) ? real : double.NaN;
                    break;
                default:
                    Change(token[1..], char.ToLowerInvariant(token[0]) switch
                    {
                        '0' or 'l' => 0,
                        '1' or 'h' => 1,
                        'x' or 'z' or 'u' or 'w' or '-' => double.NaN,
                        _ => throw Damaged($"{CaptureFormatException.Quote(token)} is not a change of value"),
                    });
                    break;
            }
        }

        private void Change(ReadOnlySpan<char> code, double value)
        {
            if (!byCode.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(code, out var variable))
            {
                throw Damaged($"{CaptureFormatException.Quote(code)} names no variable");
            }

            if (variable.Line is null && variable.Times is [.., var last] && last == now)
            {
                variable.Values[^1] = value;
            }
            else if (variable.Line is null)
            {
                ReadOptions.RequireRoomFor(held += 2);
                variable.Times.Add(now);
                variable.Values.Add(value);
            }
            else if (!double.IsNaN(value))
            {
                variable.Line.Set(now, value != 0);
            }
        }

        private void TakeArgument(List<string> words, ReadOnlySpan<char> token)
        {
            // "$end" cannot be an identifier code here, but "$" can.
            if (token is not "$end")
            {
                words.AddRange(words.Count < 16 ? [token.ToString()] : []);
                return;
            }

            command = null;
            switch (words)
            {
                case ["$timescale", ..]:
                    unit = Quantity.TryParse(string.Concat(words.Skip(1)), out var scale, out _) && scale.In(Unit.Second) is > 0 and <= 100 and var seconds ? seconds : throw Damaged("its timescale makes no sense");
                    break;
                case ["$scope", .., var name]:
                    scopes.Add(scopes.Count < 256 ? name[..Math.Min(name.Length, 256)] : throw Damaged("its scopes nest too deeply"));
                    break;
                case ["$upscope", ..] when scopes.Count > 0:
                    scopes.RemoveAt(scopes.Count - 1);
                    break;
                case ["$var", var type, var size, var code, _, ..] when int.TryParse(size, CultureInfo.InvariantCulture, out var width) && width > 0:
                    // A vector's range is no part of its name, but the index of a single bit is.
                    var own = string.Join(' ', words.Skip(4).Where(word => !(word.StartsWith('[') && word.Contains(':', StringComparison.Ordinal)))).Replace(" [", "[", StringComparison.Ordinal);
                    byCode.TryAdd(code, new Variable(width, type.StartsWith("real", StringComparison.Ordinal)));
                    declared.Add(declared.Count < MostVariables
                        ? (string.Join('.', scopes.Skip(1).Append(own)), byCode[code])
                        : throw new CaptureFormatException($"it has more than the limit of {MostVariables} variables", "Dump only the signals that you need.", lines.Number));
                    break;
                case ["$var", ..]:
                    throw Damaged("this declaration makes no sense");
                default:
                    isDefined |= words[0] == "$enddefinitions";
                    break;
            }
        }

        private CaptureFormatException Damaged(string how) => CaptureFormatException.Damaged(how, lines.Number);
    }
}
