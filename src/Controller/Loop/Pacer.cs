using HybridController.Controller.RealTime;

namespace HybridController.Controller.Loop;

/// <summary>
/// Absolute deadlines, a period apart. A tick that wakes over half a period late has missed its deadline: the test clock then
/// slips by that much, because catching up in a burst would jerk the actuator. With no period, nothing waits.
/// </summary>
internal sealed class Pacer(Clock clock, long period)
{
    private long _deadline = -1;

    /// <summary>How late the last tick woke, in ns.</summary>
    public long Lateness { get; private set; }

    /// <summary>How far the test clock has slipped in all, in ns.</summary>
    public long Slip { get; private set; }

    public static bool Missed(long lateness, long period) => period > 0 && lateness > period / 2;

    /// <summary>Waits for the next tick, and gives the time at which it woke.</summary>
    public long Wait()
    {
        if (period == 0)
            return clock.Now;
        _deadline = (_deadline < 0 ? clock.Now : _deadline) + period;
        clock.SleepUntil(_deadline);
        long now = clock.Now;
        Lateness = now - _deadline;
        if (Missed(Lateness, period))
        {
            Slip += Lateness;
            _deadline = now;
        }
        return now;
    }
}
