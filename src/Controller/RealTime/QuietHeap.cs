using System.Runtime;

namespace HybridController.Controller.RealTime;

/// <summary>Holds off the garbage collector, which stops every thread, and counts what the process allocates meanwhile.</summary>
internal sealed class QuietHeap : IDisposable
{
    // Room for the messages of a fault and for stray allocations by the runtime. Past it, collections resume.
    private const long Allowance = 32 << 20;

    private readonly int _collectionsBefore;
    private readonly long _bytesBefore;
    private (int Collections, long Bytes)? _final;

    private QuietHeap()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        try
        {
            IsHeldOff = GC.TryStartNoGCRegion(Allowance);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentOutOfRangeException)
        {
            // The process is in such a region already, or its heap is too small for one.
        }
        GC.WaitForPendingFinalizers();
        _collectionsBefore = GC.CollectionCount(0);
        _bytesBefore = GC.GetTotalAllocatedBytes(precise: true);
    }

    /// <summary>Whether the runtime agreed to hold off.</summary>
    public bool IsHeldOff { get; }

    /// <summary>Collections from entry until now, or until disposal.</summary>
    public int Collections => _final?.Collections ?? GC.CollectionCount(0) - _collectionsBefore;

    /// <summary>Bytes allocated by all threads over the same time. An exact count pauses them all: read it after the loop.</summary>
    public long AllocatedBytes => _final?.Bytes ?? GC.GetTotalAllocatedBytes(precise: true) - _bytesBefore;

    public static QuietHeap Enter() => new();

    public void Dispose()
    {
        if (_final is not null)
            return;
        _final = (Collections, AllocatedBytes);
        if (!IsHeldOff || GCSettings.LatencyMode != GCLatencyMode.NoGCRegion)
            return;
        try
        {
            GC.EndNoGCRegion();
        }
        catch (InvalidOperationException)
        {
            // A collection on another thread has just ended the region.
        }
    }
}
