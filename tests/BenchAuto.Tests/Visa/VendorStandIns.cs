// Written from the signatures of VPP-4.3.6. Members are implemented explicitly, as a vendor's may be.
namespace Ivi.Visa
{
    public enum ReadStatus
    {
        Unknown,
        EndReceived,
        TerminationCharacterEncountered,
        MaximumCountReached,
    }

    public interface IVisaSession : IDisposable
    {
        int TimeoutMilliseconds { get; set; }
    }

    public interface IMessageBasedRawIO
    {
        void Write(byte[] buffer);

        void Write(string buffer);

        void Read(byte[] buffer, long index, long count, out long actualCount, out ReadStatus readStatus);
    }

    public interface IMessageBasedSession : IVisaSession
    {
        IMessageBasedRawIO RawIO { get; }

        byte TerminationCharacter { get; set; }

        bool TerminationCharacterEnabled { get; set; }

        void Clear();
    }

    public interface ISerialSession : IMessageBasedSession;

    public interface ITcpipSocketSession : IMessageBasedSession;

    public interface IResourceManager
    {
        IVisaSession Open(string resourceName);
    }

    public class IOTimeoutException : Exception;

    public static class GlobalResourceManager
    {
        public static IVisaSession Open(string resourceName) =>
            resourceName.StartsWith("GPIB0", StringComparison.Ordinal) ? new StandInSession() : throw new InvalidOperationException("No vendor can open it.");
    }

    internal sealed class StandInSession : IMessageBasedSession, IMessageBasedRawIO
    {
        private readonly BenchAuto.Tests.Visa.BusInstrument instrument = new();

        int IVisaSession.TimeoutMilliseconds { get; set; }

        IMessageBasedRawIO IMessageBasedSession.RawIO => this;

        byte IMessageBasedSession.TerminationCharacter { get; set; }

        bool IMessageBasedSession.TerminationCharacterEnabled { get; set; } = true;

        void IMessageBasedSession.Clear() => instrument.Clear();

        void IMessageBasedRawIO.Write(byte[] buffer) => instrument.Write(buffer);

        void IMessageBasedRawIO.Write(string buffer) => throw new NotSupportedException();

        void IMessageBasedRawIO.Read(byte[] buffer, long index, long count, out long actualCount, out ReadStatus readStatus)
        {
            actualCount = instrument.Read(buffer.AsSpan((int)index, (int)count)) ?? throw new IOTimeoutException();
            readStatus = instrument.IsAtEnd ? ReadStatus.EndReceived : ReadStatus.MaximumCountReached;
        }

        public void Dispose() => instrument.Clear();
    }
}

namespace NationalInstruments.Visa
{
    public sealed class ResourceManager : Ivi.Visa.IResourceManager
    {
        Ivi.Visa.IVisaSession Ivi.Visa.IResourceManager.Open(string resourceName) => new Ivi.Visa.StandInSession();
    }
}
