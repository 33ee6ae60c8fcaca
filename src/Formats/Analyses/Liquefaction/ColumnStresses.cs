using HybridController.Formats.Cases;
using HybridController.Formats.Reports;
using HybridController.Formats.Results;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Liquefaction;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Formats.Analyses.Liquefaction;

/// <summary>A stress ratio or an acceleration against time: its half waves, and a trace to plot.</summary>
internal sealed class WaveHistory
{
    public HalfWaves Waves { get; } = new();

    public Envelope Trace { get; } = new(4000);

    public void Add(double time, double value)
    {
        Waves.Add(time, value);
        Trace.Add(time, value);
    }

    public static WaveHistory Of(Motion motion, double factor)
    {
        var history = new WaveHistory();
        for (int i = 0; i < motion.Count; i++)
            history.Add(i * motion.TimeStep, factor * motion.Acceleration[i]);
        return history;
    }
}

/// <summary>One run of the time-domain column, seen at the middle of each layer.</summary>
internal sealed class ColumnStresses
{
    private ColumnStresses(ColumnCase analysis, Site site, Func<SoilColumn, ColumnOutputs?> outputs, Action<double> progress)
    {
        var column = new SoilColumn(site, analysis.Input, analysis.TimeStep);
        var input = new Resampler(analysis.Motion, analysis.TimeStep);
        int[] assessed = [.. Enumerable.Range(0, site.Layers.Count).Where(layer => site.Layers[layer].Resistance is not null)];
        double[] effective = Array.ConvertAll(assessed, layer => site.EffectiveStress(site.MiddleOf(layer)));
        Layers = assessed.ToDictionary(layer => layer, _ => (new WaveHistory(), new Envelope(2000)));
        using ColumnOutputs? files = Outputs = outputs(column);
        var surface = new double[input.Count];
        for (int step = 0; step < surface.Length; step++)
        {
            column.Step(input.At(step));
            files?.Add();
            surface[step] = column.Acceleration(0);
            for (int i = 0; i < assessed.Length; i++)
            {
                (_, double stress, double ratio) = column.MiddleOf(assessed[i]);
                Layers[assessed[i]].StressRatio.Add(step * analysis.TimeStep, stress / effective[i]);
                Layers[assessed[i]].PorePressureRatio.Add(step * analysis.TimeStep, ratio);
            }
            if (step % 1024 == 0)
                progress((double)step / surface.Length);
        }
        files?.Finish();
        Surface = new Motion(analysis.TimeStep, surface);
    }

    public Motion Surface { get; }

    /// <summary>By the index of each layer that has a strength.</summary>
    public Dictionary<int, (WaveHistory StressRatio, Envelope PorePressureRatio)> Layers { get; }

    public ColumnOutputs? Outputs { get; }

    /// <summary>With the soils as they are, and the column's usual files.</summary>
    public static ColumnStresses Effective(ColumnCase analysis, SolveJob job) =>
        new(analysis, analysis.Site, column => new ColumnOutputs(job.Folder, column), job.Progress);

    /// <summary>With no pore pressure: the cumulative damage method loads ground that does not liquefy.</summary>
    public static ColumnStresses Total(ColumnCase analysis, SolveJob job) => new(analysis, analysis.Site with
    {
        Layers =
        [
            .. analysis.Site.Layers.Select(layer => layer.Soil is MultiSpringSoil springs
                ? layer with { Soil = springs with { PorePressure = null },
                    Cells = ColumnMesh.Cells(analysis.Site, layer, analysis.TimeStep) } : layer),
        ],
    }, _ => null, job.Progress);
}
