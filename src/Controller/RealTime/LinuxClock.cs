namespace HybridController.Controller.RealTime;

/// <summary>Sleeps to an absolute time a little before the deadline and spins through the rest, which hides the time to wake.</summary>
internal sealed unsafe class LinuxClock : Clock
{
    private const long Second = 1_000_000_000;
    private const long LongestSpin = 80_000;

    private int _threadWithoutSlack;

    public override long Now
    {
        get
        {
            Libc.Time time;
            _ = Libc.GetTime(Libc.ClockMonotonic, &time);
            return time.Seconds * Second + time.Nanoseconds;
        }
    }

    public override void SleepUntil(long deadline)
    {
        if (_threadWithoutSlack != Environment.CurrentManagedThreadId)
        {
            // Slack belongs to a thread. By default it delays each wake-up of an ordinary one by 50 us.
            _ = Libc.Control(Libc.SetTimerSlack, 1, 0, 0, 0);
            _threadWithoutSlack = Environment.CurrentManagedThreadId;
        }
        long now = Now;
        if (deadline <= now)
            return;
        // Most of any wait is slept: the kernel suspends a real-time thread that takes 95 % of a CPU.
        long wake = deadline - Math.Min(LongestSpin, (deadline - now) / 4);
        var until = new Libc.Time((nint)(wake / Second), (nint)(wake % Second));
        while (Libc.Sleep(Libc.ClockMonotonic, Libc.AbsoluteTime, &until, null) == Libc.Interrupted)
        {
        }
        SpinUntil(deadline);
    }
}
