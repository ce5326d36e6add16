using System.Net;
using BenchAuto.Sdk.Emulation;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BenchAuto.Instruments.Saleae;

/// <summary>Serves the emulator as plain-text gRPC, as Logic 2 does.</summary>
internal sealed class Logic2Server(Logic2Emulator emulator) : IServerEmulator, IHostLifetime
{
    private WebApplication? application;

    public async Task<int> StartAsync(int port, CancellationToken cancellation)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = HttpProtocols.Http2));

        // The usual lifetime would stop the server on Ctrl-C, while the host is still shutting the bench down.
        builder.Services.AddSingleton<IHostLifetime>(this).AddSingleton(emulator).AddGrpc();
        application = builder.Build();
        application.MapGrpcService<Logic2Emulator>();
        await application.StartAsync(cancellation);
        return new Uri(application.Urls.Single()).Port;
    }

    public async ValueTask DisposeAsync()
    {
        if (application is not null)
        {
            await application.StopAsync(new CancellationToken(canceled: true));
            await application.DisposeAsync();
        }
    }

    Task IHostLifetime.WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
