using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa.HiSlip;
using BenchAuto.Visa.Local;
using BenchAuto.Visa.Vendor;
using BenchAuto.Visa.Vxi11;

namespace BenchAuto.Visa;

internal static class Transports
{
    /// <summary>Opens an address, and clears the device.</summary>
    public static Task<Transport> OpenAsync(string address, LinkOptions options, CancellationToken cancellation) =>
        Transport.OpenAsync(token => OpenChannelAsync(Resource.Parse(address), options, token), options, cancellation);

    /// <summary>The same for every way of writing one instrument's address.</summary>
    public static string Identify(string address) => Resource.Parse(address)?.Identity ?? address;

    private static async Task<IChannel> OpenChannelAsync(Resource? resource, LinkOptions options, CancellationToken cancellation) => resource switch
    {
        SocketResource socket => new SocketChannel(await SocketChannel.ConnectAsync(socket.Host, socket.Port, cancellation)),
        Vxi11Resource link => await Vxi11Channel.OpenAsync(link, options.Timeout, cancellation),
        HiSlipResource session => await HiSlipChannel.OpenAsync(session, cancellation),
        SerialResource serial => SerialChannel.Open(serial.PortName, options.Serial),
        UsbResource usb => await BlockingChannel.OpenAsync(() => UsbtmcDevice.Open(usb) ?? VendorVisa.Open(usb.Text, options), options.Timeout, cancellation),
        VendorResource vendor => await BlockingChannel.OpenAsync(() => VendorVisa.Open(vendor.Name, options), options.Timeout, cancellation),
        _ => throw new BenchException("that is not an address."),
    };
}
