using System.Device.Spi;

namespace HybridController.Support.Boards;

/// <summary>The MCP3208, a clock at a time: start bit, four bits of choice, sampling, null bit, the result, and its reverse.</summary>
internal sealed class Mcp3208Chip(Bench bench) : SpiChip
{
    private int _clocks, _choice, _result;

    public override SpiMode Mode => SpiMode.Mode0;

    public override int FastestClock => 2_000_000;

    public override byte Shift(byte received, long start)
    {
        int sent = 0;
        for (int bit = 7; bit >= 0; bit--)
            sent = sent << 1 | Clock(received >> bit & 1);
        return (byte)sent;
    }

    public override void PowerOn() => Frame(true);

    protected override void Frame(bool begins) => (_clocks, _choice) = (0, 0);

    // Until the null bit the output floats, and is taken to read 1.
    private int Clock(int bit)
    {
        _clocks += _clocks > 0 ? 1 : bit;
        if (_clocks is >= 2 and <= 5)
            _choice = _choice << 1 | bit;
        if (_clocks == 6)
            _result = Bench.Code(bench.Levels[_choice & 7] - (_choice >= 8 ? 0 : bench.Levels[_choice ^ 1]), 12, signed: false);
        return _clocks switch
        {
            <= 6 => 1,
            7 or > 30 => 0,
            _ => _result >> Math.Abs(19 - _clocks) & 1,
        };
    }
}
