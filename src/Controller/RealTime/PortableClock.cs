namespace HybridController.Controller.RealTime;

/// <summary>Sleeps in whole milliseconds while that is safe, and spins after. A fast loop therefore takes a whole CPU.</summary>
internal sealed class PortableClock : Clock
{
    private const long Millisecond = 1_000_000;

    // An ordinary sleep on Windows ends on a tick of 15.6 ms.
    private readonly long _spin = (OperatingSystem.IsWindows() ? 17 : 2) * Millisecond;

    public override void SleepUntil(long deadline)
    {
        // Half at a time, because macOS lets a sleep overrun in proportion to its length.
        for (long spare = deadline - Now - _spin; spare > 0; spare = deadline - Now - _spin)
            Thread.Sleep((int)Math.Clamp(spare / Millisecond / 2, 1, 1000));
        SpinUntil(deadline);
    }
}
