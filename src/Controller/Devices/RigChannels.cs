using HybridController.Formats.Rigs;

namespace HybridController.Controller.Devices;

/// <summary>
/// A rig's calibrations on its converters, by <see cref="Sensor"/> and by <see cref="Drive"/>; null where it lacks the channel.
/// </summary>
internal sealed record RigChannels(Calibration?[] Inputs, Calibration?[] Outputs)
{
    public static int SensorCount { get; } = Enum.GetValues<Sensor>().Length;

    public static int DriveCount { get; } = Enum.GetValues<Drive>().Length;

    public Calibration Load => Inputs[(int)Sensor.Load]!;

    public Calibration Displacement => Inputs[(int)Sensor.Displacement]!;

    public Calibration Actuator => Outputs[(int)Drive.Actuator]!;

    public static RigChannels Of(Rig rig, Func<Sensor, CountRange> inputs, Func<Drive, CountRange> outputs) => new(
        [.. rig.Inputs.Select((channel, sensor) => channel?.On(inputs((Sensor)sensor)))],
        [.. rig.Outputs.Select((channel, drive) => channel?.On(outputs((Drive)drive)))]);
}
