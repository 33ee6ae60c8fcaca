using HybridController.Controller.Coupling;
using HybridController.Controller.Safety;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Controller.Loop;

/// <summary>
/// A test from raw counts to raw counts, as a pure function of its state: no clock, no I/O and no allocation.
/// The live loop and replay both step it.
/// </summary>
internal sealed class TestCore
{
    /// <summary>Raise this whenever the same raw counts would give other commands, so that replay does not call older sessions wrong.</summary>
    public const int CouplingVersion = 1;

    private const int SensingTicks = 32, SettlingTicks = 64, ZeroingTicks = 256;

    private readonly Resampler _input;
    private long _ticks;

    public TestCore(TestSetup setup)
    {
        Column = setup.CreateColumn();
        Links = [.. setup.Rigs.Select((_, specimen) => new SpecimenLink(setup, specimen))];
        _input = new Resampler(setup.Case.Motion, setup.Case.TimeStep);
    }

    public SoilColumn Column { get; }

    public SpecimenLink[] Links { get; }

    /// <summary>What the last tick did.</summary>
    public Phase Phase { get; private set; }

    /// <summary>Set once the test must stop; the outputs are then those of the tick before.</summary>
    public Stop? Stop { get; private set; }

    public long TotalSteps => _input.Count;

    public bool IsFinished => Column.Steps == TotalSteps;

    /// <summary>One tick, from each link's inputs to its outputs. Unless <paramref name="shake"/>, the earthquake waits.</summary>
    public void Step(bool shake)
    {
        foreach (SpecimenLink link in Links)
        {
            link.Gauge.Calibrate(link.Inputs);
            Stop ??= link.Guard.CheckReadings(link.Gauge);
        }
        Phase = Stop is not null ? Phase.Stopped
            : _ticks < SensingTicks ? Phase.Sensing
            : _ticks < SensingTicks + SettlingTicks + ZeroingTicks ? Phase.Zeroing
            : shake ? Phase.Shaking
            : Column.Steps == 0 ? Phase.Ready : Phase.Held;
        foreach (SpecimenLink link in Links)
        {
            if (Phase is Phase.Sensing or Phase.Zeroing)
                Zero(link);
            link.Reading = link.Gauge.Read();
        }
        if (Phase == Phase.Shaking)
            Shake();
        _ticks++;
    }

    private void Zero(SpecimenLink link)
    {
        if (_ticks == SensingTicks + SettlingTicks)
            link.Gauge.ForgetRest();
        link.Gauge.AddRest();
        if (Phase == Phase.Sensing)
            link.TakeOver();
    }

    private void Shake()
    {
        foreach (SpecimenLink link in Links)
        {
            SpecimenCell cell = Column.SpecimenOf(link.Layer);
            link.TargetStrain = Column.NextStrain(link.Layer);
            cell.Stress = link.ColumnStress = link.Reading.Stress;
        }
        Column.Step(_input.At(Column.Steps));
        foreach (SpecimenLink link in Links)
            Stop ??= link.Command(Column.NextStrain(link.Layer));
    }
}
