using HybridController.Controller.Coupling;
using HybridController.Controller.Coupling.Compensation;
using HybridController.Controller.Safety;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Waves;

namespace HybridController.Controller.Loop;

/// <summary>
/// A test from raw counts to raw counts, as a pure function of its state: no clock, no I/O and no allocation.
/// The live loop, a rehearsal and replay all step it.
/// </summary>
internal sealed class TestCore
{
    /// <summary>Raise this whenever the same raw counts would give other commands, so that replay does not call older sessions wrong.</summary>
    public const int CouplingVersion = 2;

    private const int SensingTicks = 32, SettlingTicks = 64, ZeroingTicks = 400, RestTicks = SensingTicks + SettlingTicks + ZeroingTicks;

    private readonly InputWindow _input;
    private readonly Compensator _compensator;
    private readonly ShadowColumn _shadow;
    private readonly double[] _commands;
    private long _ticks;
    private double _inputEnergy;

    public TestCore(TestSetup setup)
    {
        Column = setup.CreateColumn();
        Links = [.. setup.Rigs.Select((_, specimen) => new SpecimenLink(setup, specimen))];
        _input = new InputWindow(new Resampler(setup.Case.Motion, setup.Case.TimeStep), 2 * Links[0].Identifier.LongestLag);
        _input.MoveTo(0);
        _compensator = Compensator.Create(setup, Links, _input);
        _shadow = new ShadowColumn(setup.CreateColumn(), Links, _compensator.CorrectsStress);
        _commands = new double[Links.Length];
    }

    public SoilColumn Column { get; }

    public SpecimenLink[] Links { get; }

    /// <summary>What the last tick did.</summary>
    public Phase Phase { get; private set; }

    /// <summary>Set once the test must stop; the outputs are then those of the tick before.</summary>
    public Stop? Stop { get; private set; }

    public long TotalSteps => _input.Count;

    /// <summary>The ticks before the earthquake, if the rigs answer the first excitation.</summary>
    public long PreparationTicks => RestTicks + Links[0].Identifier.Duration;

    /// <summary>Whether every link's identifier has its result.</summary>
    public bool IsIdentified { get; private set; }

    public bool IsFinished => Column.Steps == TotalSteps;

    public CouplingErrors Errors(int specimen) => Links[specimen].Monitor.Errors(_shadow.Error(specimen));

    /// <summary>One tick, from each link's inputs to its outputs. Unless <paramref name="shake"/>, the earthquake waits.</summary>
    public void Step(bool shake)
    {
        foreach (SpecimenLink link in Links)
        {
            Stop? stop = link.TakeInputs(atRest: _ticks < RestTicks, armed: _ticks > SensingTicks);
            Stop ??= stop;
        }
        Phase = Stop is not null ? Phase.Stopped
            : _ticks < SensingTicks ? Phase.Sensing
            : _ticks < RestTicks ? Phase.Zeroing
            : !IsIdentified ? Phase.Identifying
            : shake ? Phase.Shaking
            : Column.Steps == 0 ? Phase.Ready : Phase.Held;
        foreach (SpecimenLink link in Links)
        {
            if (Phase is Phase.Sensing or Phase.Zeroing)
                Zero(link);
            link.Estimator.Update();
        }
        if (Phase == Phase.Identifying)
            Identify();
        if (Phase == Phase.Shaking)
            Shake();
        if (Phase is Phase.Shaking or Phase.Ready or Phase.Held)
            Command();
        _ticks++;
    }

    private void Zero(SpecimenLink link)
    {
        if (_ticks == SensingTicks + SettlingTicks)
            link.Gauge.ForgetRest();
        link.Gauge.AddRest();
        if (Phase == Phase.Sensing)
            link.TakeOver();
        if (_ticks == RestTicks - 1)
            link.StartIdentifying();
    }

    private void Identify()
    {
        IsIdentified = true;
        foreach (SpecimenLink link in Links)
        {
            Stop ??= link.Command(link.Identifier.Excitation, closesLoop: false);
            link.Identifier.Add(link.Reading, link.CommandedStrain);
            IsIdentified &= link.Identifier.Result is not null;
        }
        if (!IsIdentified)
            return;
        foreach (SpecimenLink link in Links)
            Stop ??= link.StartObserving();
        if (Stop is null)
            _compensator.Start();
    }

    private void Shake()
    {
        foreach (SpecimenLink link in Links)
            Column.SpecimenOf(link.Layer).Stress = link.StressAt(Column.NextStrain(link.Layer), _compensator.CorrectsStress);
        _input.MoveTo(Column.Steps);
        Column.Step(_input[Column.Steps]);
        _shadow.Follow(Column);
        _inputEnergy += Column.InputPower() * Column.TimeStep;
        for (int i = 0; i < Links.Length; i++)
        {
            Links[i].Monitor.Add(_inputEnergy);
            if (Links[i].Monitor.IsUnstable)
                Stop ??= new Stop(StopCause.Instability, i, Links[i].Monitor.EnergyShare);
        }
    }

    private void Command()
    {
        _compensator.Command(Column, Phase == Phase.Shaking, _commands);
        for (int i = 0; i < Links.Length; i++)
            Stop ??= Links[i].Command(_commands[i], _compensator.ClosesLoop);
    }
}
