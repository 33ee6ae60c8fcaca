using System.Numerics;

namespace HybridController.Controller.RealTime;

/// <summary>Counts durations in nanoseconds, in fixed memory. Each doubling has 64 bins, so a bin is at most 1.6 % wide.</summary>
internal sealed class DurationHistogram
{
    private const int Bits = 6;

    private readonly long[] _counts = new long[(64 - Bits) << Bits];

    public long Count { get; private set; }

    /// <summary>The longest duration, exactly.</summary>
    public long Max { get; private set; }

    /// <summary>The bins that hold anything, shortest first. Both ends belong to a bin.</summary>
    public IEnumerable<(long From, long To, long Count)> Bins =>
        Enumerable.Range(0, _counts.Length).Where(bin => _counts[bin] > 0).Select(bin => (First(bin), Last(bin), _counts[bin]));

    /// <summary>A negative duration counts as zero.</summary>
    public void Add(long nanoseconds)
    {
        nanoseconds = Math.Max(nanoseconds, 0);
        int shift = Math.Max(BitOperations.Log2((ulong)nanoseconds) - Bits, 0);
        _counts[(shift << Bits) + (int)(nanoseconds >> shift)]++;
        Count++;
        Max = Math.Max(Max, nanoseconds);
    }

    /// <summary>The duration that this fraction of all do not exceed, rounded up to the end of its bin. Zero when empty.</summary>
    public long Percentile(double fraction)
    {
        long rank = Math.Max((long)Math.Ceiling(fraction * Count), 1);
        for (int bin = 0; bin < _counts.Length; bin++)
        {
            rank -= _counts[bin];
            if (rank <= 0)
                return Math.Min(Last(bin), Max);
        }
        return Max;
    }

    private static int Shift(int bin) => Math.Max((bin >> Bits) - 1, 0);

    private static long First(int bin) => (long)(bin - (Shift(bin) << Bits)) << Shift(bin);

    private static long Last(int bin) => First(bin) + ((1L << Shift(bin)) - 1);
}
