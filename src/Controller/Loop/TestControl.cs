using System.Runtime.InteropServices;
using HybridController.Controller.Safety;

namespace HybridController.Controller.Loop;

/// <summary>Requests from other threads, which the loop polls once a tick.</summary>
internal sealed class TestControl : IDisposable
{
    private readonly List<PosixSignalRegistration> _signals = [];
    private Stop _stop;
    private int _claimed;
    private volatile bool _stopRequested;

    public Stop? StopRequest => _stopRequested ? _stop : null;

    /// <summary>The first request stands.</summary>
    public void RequestStop(Stop stop)
    {
        if (Interlocked.Exchange(ref _claimed, 1) != 0)
            return;
        _stop = stop;
        _stopRequested = true;
    }

    /// <summary>Makes Ctrl-C, a closed terminal and a request to terminate into safe stops, until disposal.</summary>
    public TestControl CatchSignals()
    {
        Catch(PosixSignal.SIGINT, new Stop(StopCause.Operator, Detail: "Ctrl-C"));
        Catch(PosixSignal.SIGQUIT, new Stop(StopCause.Operator, Detail: "SIGQUIT"));
        Catch(PosixSignal.SIGTERM, new Stop(StopCause.Terminated, Detail: "SIGTERM"));
        Catch(PosixSignal.SIGHUP, new Stop(StopCause.Terminated, Detail: "SIGHUP: the terminal was closed"));
        // A suspended controller would leave the rig enabled with nobody watching.
        if (!OperatingSystem.IsWindows())
            Catch(PosixSignal.SIGTSTP, new Stop(StopCause.Operator, Detail: "Ctrl-Z"));
        return this;
    }

    public void Dispose() => _signals.ForEach(signal => signal.Dispose());

    private void Catch(PosixSignal signal, Stop stop) => _signals.Add(PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        RequestStop(stop);
    }));
}
