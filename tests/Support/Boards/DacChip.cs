using System.Device.Spi;

namespace HybridController.Support.Boards;

/// <summary>A D/A converter that acts on the last bit of a whole frame, and starts at 0 V.</summary>
internal abstract class DacChip(int frameBytes, int bits) : SpiChip
{
    private int _frame, _bytes;

    public override SpiMode Mode => SpiMode.Mode1;

    public override int FastestClock => 30_000_000;

    public int Bits => bits;

    /// <summary>The codes on the output pins.</summary>
    public int[] Outputs { get; } = new int[8];

    /// <summary>How many whole frames have come.</summary>
    public long Frames { get; private set; }

    protected int[] Buffers { get; } = new int[8];

    public override byte Shift(byte received, long start)
    {
        _frame = _frame << 8 | received;
        if (++_bytes == frameBytes)
        {
            Frames++;
            Obey(_frame);
        }
        return 0;
    }

    public override void PowerOn()
    {
        Array.Clear(Outputs);
        Array.Clear(Buffers);
    }

    protected override void Frame(bool begins) => (_frame, _bytes) = (0, 0);

    protected abstract void Obey(int frame);
}

/// <summary>Bits 21 and 20 load B and A, bit 18 chooses the buffer, and bits 17 and 16 power the output down.</summary>
internal sealed class Dac8552Chip() : DacChip(3, 16)
{
    protected override void Obey(int frame)
    {
        Buffers[frame >> 18 & 1] = (frame >> 16 & 3) == 0 ? frame & 0xFFFF : 0;
        for (int channel = 0; channel < 2; channel++)
            Outputs[channel] = (frame >> (20 + channel) & 1) == 1 ? Buffers[channel] : Outputs[channel];
    }
}

/// <summary>Bit 15 marks a control word. The LDAC pin is taken to be high, so outputs wait for the word that frees them.</summary>
internal sealed class Ad5328Chip() : DacChip(2, 12)
{
    private bool _transparent;

    public int ReferenceBits { get; private set; }

    public override void PowerOn()
    {
        base.PowerOn();
        (_transparent, ReferenceBits) = (false, 0);
    }

    protected override void Obey(int frame)
    {
        switch (frame >> 13)
        {
            case < 4:
                Buffers[frame >> 12] = frame & 0xFFF;
                break;
            case 4:
                ReferenceBits = frame & 0x3F;
                break;
            case 5:
                _transparent = (frame & 3) == 0;
                break;
            default:
                // Power-down and reset words both end in 0 V.
                PowerOn();
                break;
        }
        if (_transparent)
            Buffers.CopyTo(Outputs, 0);
    }
}
