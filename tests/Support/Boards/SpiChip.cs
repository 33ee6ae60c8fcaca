using System.Device.Spi;

namespace HybridController.Support.Boards;

/// <summary>A chip on SPI, a byte at a time.</summary>
internal abstract class SpiChip
{
    public abstract SpiMode Mode { get; }

    public abstract int FastestClock { get; }

    public bool IsSelected { get; private set; }

    public void Select(bool selected)
    {
        if (selected != IsSelected)
            Frame(selected);
        IsSelected = selected;
    }

    /// <summary>Takes a byte clocked from <paramref name="start"/> ns until now, and gives the byte sent meanwhile.</summary>
    public abstract byte Shift(byte received, long start);

    public abstract void PowerOn();

    protected abstract void Frame(bool begins);
}
