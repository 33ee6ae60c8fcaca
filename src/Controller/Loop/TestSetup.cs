using HybridController.Controller.Devices;
using HybridController.Formats.Cases;
using HybridController.Formats.Rigs;
using HybridController.Solvers.Waves;

namespace HybridController.Controller.Loop;

/// <summary>All that a test's computation depends on, whether it is run or replayed. Rigs and channels go by specimen.</summary>
internal sealed record TestSetup(ColumnCase Case, IReadOnlyList<Rig> Rigs, IReadOnlyList<RigChannels> Channels)
{
    /// <summary>Wall time a step, in s.</summary>
    public double Tick => Case.TimeStep * Case.Test.TimeScale;

    public string LayerOf(int specimen) => Case.Site.Layers[Case.Test.Specimens[specimen].Layer].Name;

    public SoilColumn CreateColumn() => new(Case.LiveSite, Case.Input, Case.TimeStep);
}
