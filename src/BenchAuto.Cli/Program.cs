using System.Text;
using BenchAuto.Cli;
using BenchAuto.Cli.Presentation;

Console.OutputEncoding = new UTF8Encoding(false);
await using var output = Console.OpenStandardOutput();
return await Tool.RunAsync(args, new Streams(output, Console.Error, Console.In) { IsTerminal = !Console.IsErrorRedirected });
