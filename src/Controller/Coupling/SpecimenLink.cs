using HybridController.Controller.Devices;
using HybridController.Controller.Loop;
using HybridController.Controller.Safety;
using HybridController.Formats.Cases;
using HybridController.Formats.Rigs;

namespace HybridController.Controller.Coupling;

/// <summary>One specimen's part of a step: raw counts in, its state in the layer's terms, raw counts out.</summary>
internal sealed class SpecimenLink
{
    private readonly Calibration _actuator;
    private double _home;

    public SpecimenLink(TestSetup setup, int specimen)
    {
        SpecimenPlan plan = setup.Case.Test.Specimens[specimen];
        Channels = setup.Channels[specimen];
        Layer = plan.Layer;
        Mapping = new SpecimenMapping(plan);
        Gauge = new SpecimenGauge(Channels, Mapping, setup.Case.Site.EffectiveStress(setup.Case.Site.MiddleOf(Layer)));
        Guard = new LimitGuard(setup.Rigs[specimen].Limits, Channels, specimen);
        _actuator = Channels.Actuator;
    }

    public int Layer { get; }

    public RigChannels Channels { get; }

    public SpecimenMapping Mapping { get; }

    public SpecimenGauge Gauge { get; }

    public LimitGuard Guard { get; }

    public int[] Inputs { get; } = new int[RigChannels.SensorCount];

    public int[] Outputs { get; } = new int[RigChannels.DriveCount];

    public Reading Reading { get; set; }

    /// <summary>The strain that the column had in the last step.</summary>
    public double TargetStrain { get; set; }

    /// <summary>The stress that the column was given in the last step, in Pa.</summary>
    public double ColumnStress { get; set; }

    /// <summary>Commands the position at which the actuator already is. Strains are commanded from there.</summary>
    public void TakeOver()
    {
        Outputs[(int)Drive.Actuator] = _actuator.NearestCount(Gauge.Rest(Sensor.Displacement));
        _home = _actuator.Value(Outputs[(int)Drive.Actuator]);
    }

    /// <summary>Commands a strain, or leaves the output as it is and says which limit forbids it.</summary>
    public Stop? Command(double strain)
    {
        double position = _home + strain / Mapping.StrainPerMetre;
        if (Guard.CheckCommand(position) is { } stop)
            return stop;
        Outputs[(int)Drive.Actuator] = _actuator.NearestCount(position);
        return null;
    }
}
