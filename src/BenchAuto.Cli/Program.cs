using System.Text;
using BenchAuto.Cli.Presentation;

namespace BenchAuto.Cli;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        Console.OutputEncoding = new UTF8Encoding(false);
        await using var output = Console.OpenStandardOutput();
        return await Tool.RunAsync(arguments, new Streams(output, Console.Error, Console.In) { IsTerminal = !Console.IsErrorRedirected });
    }
}
