using HybridController.Formats.Toml;

namespace HybridController.Formats.Rigs;

/// <summary>A rig file's <c>[limits]</c>, in SI. Where one is null, the sensor's range sets it.</summary>
internal sealed record Limits(double? Displacement, double? Load, double? Pressure);

/// <summary>What a rig file says for every kind of device. The device reads its own keys, and only a simulation reads <c>[simulation]</c>.</summary>
internal sealed class Rig
{
    public Rig(Settings root)
    {
        Root = root;
        Kind = root.Table("device").Word("kind", null, "simulated");
        bool simulated = Kind == "simulated";
        Settings inputs = root.Table("inputs"), outputs = root.Table("outputs");
        Inputs = [.. Enum.GetValues<Sensor>().Select(sensor => ReadInput(inputs, sensor, simulated))];
        Outputs = [new Channel("actuator", outputs.Table("actuator"), ChannelUnit.Millimetre, simulated ? [-10, 10] : null)];
        Settings limits = root.Table("limits");
        Limits = new Limits(limits.OptionalNumber("displacement_mm", Bounds.Positive(1e4)) / 1000,
            limits.OptionalNumber("load_n", Bounds.Positive(1e8)), limits.OptionalNumber("pressure_kpa", Bounds.Positive(1e6)) * 1000);
    }

    public Settings Root { get; }

    public string Kind { get; }

    /// <summary>By <see cref="Sensor"/>; null where the rig lacks one.</summary>
    public IReadOnlyList<Channel?> Inputs { get; }

    /// <summary>By <see cref="Drive"/>; null where the rig lacks one.</summary>
    public IReadOnlyList<Channel?> Outputs { get; }

    public Limits Limits { get; }

    private static Channel? ReadInput(Settings inputs, Sensor sensor, bool simulated)
    {
        string name = Spelling.Key(sensor);
        if (!inputs.Has(name) && !simulated)
            return sensor is Sensor.Load or Sensor.Displacement ? throw inputs.Missing(name) : null;
        double[] range = sensor switch
        {
            Sensor.Load => [-1000, 1000],
            Sensor.Displacement => [-10, 10],
            _ => [0, 1000],
        };
        return new Channel(name, inputs.Table(name), ChannelUnit.Of(sensor), simulated ? range : null);
    }
}
