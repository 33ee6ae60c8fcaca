using HybridController.Controller.Coupling;
using HybridController.Controller.RealTime;
using HybridController.Controller.Recording;
using HybridController.Controller.Safety;
using HybridController.Formats;
using HybridController.Solvers.Waves;

namespace HybridController.Controller.Loop;

/// <summary>Runs a prepared test into a session file: everything that happens once, around the loop.</summary>
internal sealed class TestRun(PreparedTest test, TestControl control, Notices notices)
{
    /// <summary>False runs a simulated rig as fast as it goes.</summary>
    public bool Paced { get; init; } = true;

    public bool ShowStatus { get; init; }

    public Ending Record(string sessionPath)
    {
        if (!Paced && !test.IsSimulated)
            throw new InputException(test.CaseSettings.File.Path, 0, "only a simulated rig can run unpaced", "Leave out --unpaced.");
        foreach (Devices.Device device in test.Devices)
            device.Open();
        using BlockWriter file = BlockWriter.Create(sessionPath);
        return Record(file);
    }

    public Ending Record(BlockWriter file)
    {
        TestSetup setup = test.Setup;
        var core = new TestCore(setup);
        if (Paced)
            Precompiler.Prepare(typeof(TestLoop).Assembly, typeof(SoilColumn).Assembly, typeof(Notices).Assembly);
        using StatusLine? status = ShowStatus ? new StatusLine(() => ProgressOf(core)) : null;
        using Clock clock = Clock.Create();
        using IDisposable? realTime = Paced ? RealTimeThread.Enter(setup.Case.Test.Cpu, notices) : null;

        long period = Paced ? (long)Math.Round(setup.Tick * 1e9) : 0;
        var recorder = new SessionRecorder(file, SessionHeader.Describe(test, period, notices), setup, waitForRoom: !Paced);
        double budget = setup.Case.Test.SlipBudget ?? Math.Max(5, 0.2 * core.TotalSteps * setup.Tick);
        var loop = new TestLoop(core, test.Devices, recorder, control, clock, period, budget);
        Stop? stop;
        int collections;
        long allocated;
        using (QuietHeap heap = QuietHeap.Enter())
        {
            stop = RunToSafety(loop);
            (collections, allocated) = (heap.Collections, heap.AllocatedBytes);
        }

        Ending Describe(Stop? cause) => new(cause is null, cause is not { } why ? "the motion ran to its end"
            : (why.Specimen >= 0 && core.Links.Length > 1 ? $"{setup.LayerOf(why.Specimen)}: " : "") + why.Describe(), collections, allocated);
        recorder.TryRecordMonitors(core);
        recorder.End(Describe(stop));
        return Describe(stop ?? (recorder.Failure is { } failure ? new Stop(StopCause.Recording, Detail: failure) : null));
    }

    // The loop has made the rigs safe by the time an exception gets here; the session must still get its ending.
    private static Stop? RunToSafety(TestLoop loop)
    {
        try
        {
            return loop.Run();
        }
        catch (Exception fault)
        {
            return new Stop(StopCause.Crash, Detail: $"{fault.GetType().Name}: {fault.Message}");
        }
    }

    private static Progress ProgressOf(TestCore core)
    {
        SpecimenLink link = core.Links[0];
        double step = core.Column.TimeStep;
        return new Progress(core.Phase, Math.Max(0, core.Column.Steps - 1) * step, (core.TotalSteps - 1) * step, link.TargetStrain,
            link.Reading.PorePressureRatio, core.Column.Steps > 0 ? core.Errors(0) : null);
    }
}
