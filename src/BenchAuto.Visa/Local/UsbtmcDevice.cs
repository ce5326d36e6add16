using System.Globalization;
using System.Runtime.InteropServices;
using BenchAuto.Sdk.Instruments;
using Microsoft.Win32.SafeHandles;

namespace BenchAuto.Visa.Local;

/// <summary>A node of Linux's usbtmc driver. Each call gives a count, or a negated error number.</summary>
internal interface IUsbtmcNode : IDisposable
{
    long Read(byte[] buffer, int count);

    long Write(byte[] message);

    long Control(uint request, ref uint argument);
}

/// <summary>USB instruments through the kernel's driver, which does the class protocol. The requests are those of linux/usb/tmc.h.</summary>
internal sealed class UsbtmcDevice(IUsbtmcNode node) : IBlockingDevice
{
    private const uint ClearRequest = 0x5B02, SetTimeoutRequest = 0x40045B0A, MessageAttributesRequest = 0x80015B18;
    private const int TimedOut = 110, ShortestTimeout = 100;

    /// <returns>Null if the kernel has no such instrument, which a vendor's VISA may then have claimed.</returns>
    public static IBlockingDevice? Open(UsbResource resource)
    {
        if (Find(resource, "/sys/class/usbmisc") is not { } name)
        {
            return null;
        }

        try
        {
            return new UsbtmcDevice(new Node(File.OpenHandle($"/dev/{name}", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite)));
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new BenchException($"you may not open /dev/{name}. Add the udev rule KERNEL==\"usbtmc*\", GROUP=\"plugdev\", MODE=\"0660\", and join that group.", failure);
        }
    }

    /// <returns>The name of its node, such as usbtmc0.</returns>
    public static string? Find(UsbResource resource, string classFolder)
    {
        static string Read(string folder, string name) => File.Exists(Path.Combine(folder, name)) ? File.ReadAllText(Path.Combine(folder, name)).Trim() : "";
        static int Hex(string folder, string name) => int.TryParse(Read(folder, name), NumberStyles.AllowHexSpecifier, null, out var number) ? number : -1;

        // Each entry links to device/interface/usbmisc/usbtmcN.
        return (Directory.Exists(classFolder) ? new DirectoryInfo(classFolder).GetFileSystemInfos("usbtmc*") : []).FirstOrDefault(entry =>
        {
            var face = Path.GetFullPath(Path.Combine((entry.ResolveLinkTarget(returnFinalTarget: true) ?? entry).FullName, "../.."));
            var device = Path.GetDirectoryName(face) ?? "";
            return (Hex(device, "idVendor"), Hex(device, "idProduct")) == (resource.Vendor, resource.Product)
                && Read(device, "serial").Equals(resource.Serial, StringComparison.OrdinalIgnoreCase) && (resource.Interface is null || resource.Interface == Hex(face, "bInterfaceNumber"));
        })?.Name;
    }

    public void SetTimeout(int milliseconds) => Control(SetTimeoutRequest, (uint)Math.Max(milliseconds, ShortestTimeout));

    public void Write(byte[] message)
    {
        if (Require(node.Write(message)) < message.Length)
        {
            throw new LinkException("it took only part of a command.");
        }
    }

    public (int Count, bool IsEnd) Read(byte[] buffer, int most) => ((int)Require(node.Read(buffer, most)), (Control(MessageAttributesRequest, 0) & 1) == 1);

    public void Clear() => Control(ClearRequest, 0);

    public void Dispose() => node.Dispose();

    private static long Require(long result) => result >= 0 ? result : throw (result == -TimedOut ? new TimeoutException() : new IOException(Marshal.GetPInvokeErrorMessage((int)-result)));

    private uint Control(uint request, uint argument)
    {
        Require(node.Control(request, ref argument));
        return argument;
    }

    private sealed class Node(SafeFileHandle file) : IUsbtmcNode
    {
        public long Read(byte[] buffer, int count) => Result(read(file, buffer, count));

        public long Write(byte[] message) => Result(write(file, message, message.Length));

        public long Control(uint request, ref uint argument) => Result(ioctl(file, request, ref argument));

        public void Dispose() => file.Dispose();

        private static long Result(long result) => result < 0 ? -Marshal.GetLastPInvokeError() : result;

        [DllImport("libc", SetLastError = true)]
        private static extern nint read(SafeFileHandle file, [Out] byte[] buffer, nint count);

        [DllImport("libc", SetLastError = true)]
        private static extern nint write(SafeFileHandle file, byte[] buffer, nint count);

        [DllImport("libc", SetLastError = true)]
        private static extern int ioctl(SafeFileHandle file, nuint request, ref uint argument);
    }
}
