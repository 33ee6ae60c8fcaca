using HybridController.Controller.Coupling;
using HybridController.Controller.Devices;
using HybridController.Formats.Rigs;

namespace HybridController.Controller.Safety;

/// <summary>The values that a channel may take, in SI.</summary>
internal readonly record struct Window(double Low, double High)
{
    /// <summary>Within a limit either side of zero, and 1 % of the span clear of each end of the converters.</summary>
    public static Window Of(double? limit, params Calibration?[] converters)
    {
        double low = -limit ?? double.NegativeInfinity, high = limit ?? double.PositiveInfinity;
        foreach (Calibration converter in converters.OfType<Calibration>())
        {
            double margin = 0.01 * (converter.Largest - converter.Smallest);
            (low, high) = (Math.Max(low, converter.Smallest + margin), Math.Min(high, converter.Largest - margin));
        }
        return new Window(low, high);
    }

    /// <summary>The end that a value has passed, or null. Not-a-number has passed the low one.</summary>
    public double? Passed(double value) => value > High ? High : value >= Low ? null : Low;
}

/// <summary>Holds one rig's readings and commands to its <c>[limits]</c>.</summary>
internal sealed class LimitGuard(Rig rig, RigChannels channels, int specimen)
{
    private readonly double _pore = Window.Of(rig.Limits.Pressure, channels.Inputs[(int)Sensor.PorePressure]).High;
    private readonly double _cell = Window.Of(rig.Limits.Pressure, channels.Inputs[(int)Sensor.CellPressure]).High;

    public Window Displacement { get; } = Window.Of(rig.Limits.Displacement, channels.Displacement, rig.VelocityCommanded ? null : channels.Actuator);

    public Window Load { get; } = Window.Of(rig.Limits.Load, channels.Load);

    /// <summary>The fastest that the ram may be commanded, in m/s.</summary>
    public double Speed { get; } = Math.Min(rig.Limits.Speed ?? double.PositiveInfinity,
        rig.VelocityCommanded ? Math.Min(channels.Actuator.Largest, -channels.Actuator.Smallest) : double.PositiveInfinity);

    public Stop? CheckReadings(SpecimenGauge gauge)
    {
        if (Displacement.Passed(gauge[Sensor.Displacement]) is { } stroke)
            return new Stop(StopCause.DisplacementLimit, specimen, gauge[Sensor.Displacement], stroke);
        if (Load.Passed(gauge[Sensor.Load]) is { } load)
            return new Stop(StopCause.LoadLimit, specimen, gauge[Sensor.Load], load);
        if (gauge[Sensor.PorePressure] > _pore)
            return new Stop(StopCause.PressureLimit, specimen, gauge[Sensor.PorePressure], _pore, "the pore pressure");
        if (gauge[Sensor.CellPressure] > _cell)
            return new Stop(StopCause.PressureLimit, specimen, gauge[Sensor.CellPressure], _cell, "the cell pressure");
        return null;
    }

    public Stop? CheckCommand(double position) =>
        Displacement.Passed(position) is { } stroke ? new Stop(StopCause.CommandLimit, specimen, position, stroke) : null;
}
