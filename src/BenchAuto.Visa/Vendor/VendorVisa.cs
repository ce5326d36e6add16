using System.Reflection;
using System.Runtime.InteropServices;
using BenchAuto.Sdk.Instruments;
using BenchAuto.Visa.Local;

namespace BenchAuto.Visa.Vendor;

/// <summary>Finds a vendor's VISA at run time: VISA.NET where its assemblies are present, else the C library.</summary>
internal static class VendorVisa
{
    private static string[] Libraries => Environment.GetEnvironmentVariable("BENCHAUTO_VISA_LIBRARY") is [_, ..] chosen ? [chosen]
        : OperatingSystem.IsWindows() ? [Environment.Is64BitProcess ? "visa64.dll" : "visa32.dll", "visa32.dll"]
        : OperatingSystem.IsMacOS() ? ["/Library/Frameworks/VISA.framework/VISA"]
        : ["libivivisa.so.0", "libvisa.so", "libvisa.so.0", "libiovisa.so", "librsvisa.so"];

    public static IBlockingDevice Open(string name, LinkOptions options) => Open(name, options, LoadAssembly, LoadLibrary);

    /// <param name="library">Gives the way to look up the C library's functions, if there is one.</param>
    public static IBlockingDevice Open(string name, LinkOptions options, Func<string, Assembly?> assembly, Func<Func<string, nint>?> library)
    {
        BenchException? managedFailure = null;
        try
        {
            if (assembly("Ivi.Visa") is { } ivi)
            {
                return IviDevice.Open(name, options, ivi, assembly("NationalInstruments.Visa"));
            }
        }
        catch (BenchException failure)
        {
            // The shared assembly may be there without any vendor's behind it.
            managedFailure = failure;
        }

        var orUsb = Resource.Parse(name) is UsbResource && OperatingSystem.IsLinux() ? "Linux's usbtmc driver shows no such instrument: check the cable and the serial number. Without that driver, " : "";
        return library() is { } export ? new VisaLibraryDevice(name, options, export) : throw managedFailure ?? new BenchException(
            $"{orUsb}'{name}' needs a vendor's VISA, and none is installed. Install NI-VISA, Keysight IO Libraries Suite or R&S VISA, or use the instrument's TCPIP:: or ASRL address, which needs none.");
    }

    private static Assembly? LoadAssembly(string name)
    {
        try
        {
            var beside = Path.Combine(Environment.GetEnvironmentVariable("BENCHAUTO_VISA_ASSEMBLIES") ?? AppContext.BaseDirectory, name + ".dll");
            return File.Exists(beside) ? Assembly.LoadFrom(beside) : null;
        }
        catch (Exception failure) when (failure is IOException or BadImageFormatException)
        {
            throw new BenchException($"{name}.dll cannot be loaded: {failure.Message}", failure);
        }
    }

    private static Func<string, nint>? LoadLibrary() =>
        Libraries.Select(name => NativeLibrary.TryLoad(name, out var handle) ? handle : 0).FirstOrDefault(handle => handle != 0) is not 0 and var found ? name => NativeLibrary.GetExport(found, name) : null;
}
