using BenchAuto.Visa;

namespace BenchAuto.Tests.Visa;

/// <summary>The forms of VPP-4.3, section 4.3.1.</summary>
public class ResourceTests
{
    private static IEnumerable<object[]> Addresses =>
    [
        ["TCPIP0::1.2.3.4::999::SOCKET", new SocketResource("1.2.3.4", 999)],
        [" tcpip::[fe80::1]::5025::socket ", new SocketResource("fe80::1", 5025)],
        ["pi.lab.example:8888", new SocketResource("pi.lab.example", 8888)],
        ["TCPIP::devicename.company.com::INSTR", new Vxi11Resource("devicename.company.com", "inst0", null)],
        ["TCPIP::1.2.3.4", new Vxi11Resource("1.2.3.4", "inst0", null)],
        ["TCPIP0::1.2.3.4::gpib0,24::INSTR", new Vxi11Resource("1.2.3.4", "gpib0,24", null)],
        ["TCPIP::1.2.3.4::usb0[2391::1031::MY1::0]::INSTR", new Vxi11Resource("1.2.3.4", "usb0[2391::1031::MY1::0]", null)],
        ["TCPIP::1.2.3.4,1024::INSTR", new Vxi11Resource("1.2.3.4", "inst0", 1024)],
        ["TCPIP::[fe80::1]::hislip0::INSTR", new HiSlipResource("fe80::1", "hislip0", 4880)],
        ["TCPIP0::K-33622A-00042.local::hislip1,4881", new HiSlipResource("K-33622A-00042.local", "hislip1", 4881)],
        ["ASRL1::INSTR", new SerialResource("1")],
        ["COM12", new SerialResource("12")],
        ["ASRL/dev/ttyUSB0::INSTR", new SerialResource("/dev/ttyUSB0")],
        ["USB::0x1234::0x5678::A22-5::INSTR", new UsbResource("USB::0x1234::0x5678::A22-5::INSTR", 0x1234, 0x5678, "A22-5", null)],
        ["USB0::2391::1031::MY44::0::INSTR", new UsbResource("USB0::2391::1031::MY44::0::INSTR", 0x957, 0x407, "MY44", 0)],
        ["GPIB::1::0::INSTR", new VendorResource("GPIB0::1::0::INSTR")],
        ["gpib1::24", new VendorResource("GPIB1::24::INSTR")],
        ["VXI0::1::INSTR", new VendorResource("VXI0::1::INSTR")],
        ["Compliance_SMU", new VendorResource("Compliance_SMU")],
        ["visa:TCPIP::1.2.3.4::INSTR", new VendorResource("TCPIP::1.2.3.4::INSTR")],
        ["visa://host/GPIB0::5::INSTR", new VendorResource("visa://host/GPIB0::5::INSTR")],
    ];

    [TestCaseSource(nameof(Addresses))]
    public void An_address_is_read(string text, object expected) => Assert.That(Resource.Parse(text), Is.EqualTo(expected));

    [Test]
    public void What_is_no_address_is_refused(
        [Values("", "1.2.3.4", "TCPIP::host::5025", "TCPIP::host::SOCKET", "TCPIP::host::70000::SOCKET", "TCPIP::a b::INSTR", "GPIB0::99::INSTR", "USB::1::2::INSTR", "GPIB0::INTFC", "TCP::host::INSTR")] string text) =>
        Assert.That(Resource.Parse(text), Is.Null);

    [TestCase("TCPIP::Host::INSTR", "visa:TCPIP0::host::hislip0::INSTR")]
    [TestCase("localhost:5025", "TCPIP1::127.0.0.1::5025::SOCKET")]
    [TestCase("TCPIP::host::5025::SOCKET", "TCPIP::host::INSTR")]
    [TestCase("GPIB::5", "visa:gpib0::5::instr")]
    public void One_instrument_has_one_lock(string one, string other) => Assert.That(Transports.Identify(one), Is.EqualTo(Transports.Identify(other)));
}
