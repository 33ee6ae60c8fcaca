using HybridController.Formats.Rigs;
using HybridController.Formats.Toml;
using HybridController.Solvers;

namespace HybridController.Controller.Devices.Simulated;

/// <summary>
/// What lies beyond the converters, as <c>[simulation]</c> describes it: an actuator, a specimen and noisy sensors.
/// It counts ticks, never wall time. The controller sees it only through a <see cref="Device"/>.
/// </summary>
internal sealed class SimulatedWorld
{
    private readonly LinearActuator _actuator;
    private readonly SimulatedSpecimen _specimen;
    private readonly SeededRandom _random;
    private readonly double _noise;

    public SimulatedWorld(Settings simulation, SpecimenSite site)
    {
        double delay = simulation.Number("delay_s", 0, Bounds.Between(0, 10));
        double damping = simulation.Number("damping", 0.7, Bounds.Between(0.01, 10));
        double[] denominator = 2 * Math.PI * simulation.OptionalNumber("bandwidth_hz", Bounds.Between(0.01, 1e5)) is { } omega
            ? [1 / (omega * omega), 2 * damping / omega, 1] : [1];
        _actuator = new LinearActuator([1], denominator, delay, site.Tick);
        _specimen = new SimulatedSpecimen(simulation.Table("specimen"), site);
        _noise = simulation.Number("noise_counts", 0, Bounds.Between(0, 1e6));
        _random = new SeededRandom(simulation.Integer("seed", 1, 0, int.MaxValue));
    }

    /// <summary>Of the ram, in m.</summary>
    public double Position { get; private set; }

    /// <summary>One tick under a position command, in m.</summary>
    public void Advance(double command)
    {
        Position = _actuator.Advance(command);
        _specimen.Compress(Position);
    }

    /// <summary>What a converter with this calibration reads from a sensor now.</summary>
    public int Sample(Sensor sensor, Calibration calibration)
    {
        double value = sensor switch
        {
            Sensor.Load => _specimen.Load,
            Sensor.Displacement => Position,
            Sensor.PorePressure => _specimen.PorePressure,
            _ => _specimen.CellPressure,
        };
        return calibration.Counts.Nearest(calibration.CountsOf(value) + (_noise > 0 ? _noise * _random.Normal() : 0));
    }
}
