using BenchAuto.Sdk.Emulation;

namespace BenchAuto.Tests.Support;

internal sealed class Responder(Func<string, string> answer) : IMessageEmulator
{
    public string Handle(string message) => answer(message);
}
