using System.Runtime.InteropServices;
using System.Text;
using HybridController.Controller.Loop;

namespace HybridController.Controller.Recording;

/// <summary>Writes a test into the blocks of its session. The header and the motion are on disk before anything moves.</summary>
internal sealed class SessionRecorder
{
    private readonly BlockWriter _file;
    private readonly TickRecord _tick;
    private readonly bool _waitForRoom;

    /// <summary>A loop that keeps time must not wait for the disk; an unpaced one must.</summary>
    public SessionRecorder(BlockWriter file, SessionHeader header, TestSetup setup, bool waitForRoom)
    {
        (_file, _waitForRoom) = (file, waitForRoom);
        _tick = new TickRecord(setup.Channels);
        file.Append(SessionBlock.Header, Encoding.UTF8.GetBytes(header.Json.ToJsonString()));
        file.Append(SessionBlock.Motion, MemoryMarshal.AsBytes<double>([setup.Case.Motion.TimeStep, .. setup.Case.Motion.Acceleration]));
        file.Flush();
    }

    /// <summary>Why nothing more can be written, or null.</summary>
    public string? Failure => _file.Failure;

    public bool TryRecord(TestCore core, TickTiming timing)
    {
        _tick.Fill(core, timing);
        return TryAppend(SessionBlock.Ticks, _tick.Bytes);
    }

    public void End(Ending ending)
    {
        _file.Append(SessionBlock.Ending, Encoding.UTF8.GetBytes(ending.ToJson().ToJsonString()));
        _file.Flush();
    }

    private bool TryAppend(byte kind, ReadOnlySpan<byte> record)
    {
        if (!_waitForRoom)
            return _file.TryAppendRecord(kind, record);
        _file.AppendRecord(kind, record);
        return true;
    }
}
