using HybridController.Controller.RealTime;

namespace HybridController.Support.Boards;

public enum BoardFault
{
    None,
    CablePulled,
    Silent,
    Late,

    /// <summary>The ready line stays low, so that an old result would be taken again.</summary>
    ReadyStuck,
    DataLow,
    DataHigh,

    /// <summary>The line from the PC to the chips.</summary>
    CommandLow,

    /// <summary>One bit of each answer.</summary>
    Corrupt,
    AdcReset,
    DacReset,
    BusError,
    EmergencyStop,
}

/// <summary>What the emulated chips share: a time that only their use advances, the inputs' voltages, and a fault.</summary>
internal sealed class Bench : Clock
{
    /// <summary>In ns.</summary>
    public long Time { get; set; }

    public override long Now => Time += 500;

    /// <summary>Of each input, as a fraction of the A/D converter's full scale. The last is ground.</summary>
    public double[] Levels { get; } = [0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 0];

    public BoardFault Fault { get; set; }

    /// <summary>The first breach of a chip's protocol or timing.</summary>
    public string Breach { get; private set; }

    /// <summary>Gives the time in ns for which the PC is held up before a transfer.</summary>
    public Func<long> Stall { get; set; }

    public override void SleepUntil(long deadline) => Time = Math.Max(Time, deadline);

    public void Require(bool holds, string breach) => Breach ??= holds ? null : breach;

    /// <summary>A system call, for which 15 us is assumed.</summary>
    public void Call()
    {
        Time += 15_000 + (Stall?.Invoke() ?? 0);
        if (Fault == BoardFault.BusError)
            throw new IOException("Error 108 performing the transfer.");
    }

    /// <summary>The code of a converter whose full scale is 2 to this power.</summary>
    public static int Code(double level, int bits, bool signed) =>
        (int)Math.Clamp(Math.Round(level * (1 << bits)), signed ? -(1 << bits) : 0, (1 << bits) - 1);
}
