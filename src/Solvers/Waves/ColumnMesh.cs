using HybridController.Solvers.Ground;

namespace HybridController.Solvers.Waves;

/// <summary>How a site is cut into cells, and the time steps at which central differences are stable on them.</summary>
internal static class ColumnMesh
{
    // Lets a cell of exactly Vs dt pass whichever way its thickness was rounded.
    private const double Rounding = 1 + 1e-9;

    /// <summary>The layer's own count, or as many as its soil asks for and the step allows.</summary>
    public static int Cells(Site site, Layer layer, double timeStep)
    {
        if (layer.Cells is { } given)
            return given;
        double wanted = Math.Ceiling(layer.Thickness / (layer.ShearWaveVelocity * layer.Soil.CellTravelTime) / Rounding);
        double stable = Math.Floor(TravelTime(site, layer) / timeStep * Rounding);
        return (int)Math.Clamp(Math.Min(wanted, stable), 1, int.MaxValue);
    }

    /// <summary>The longest stable step for a layer: the time that its fastest wave takes to cross a cell.</summary>
    public static double StableStep(Site site, Layer layer) => TravelTime(site, layer) / (layer.Cells ?? 1) * Rounding;

    /// <summary>1 ms where that is stable, otherwise the longest stable step of the series 5, 2, 1.</summary>
    public static double AutomaticStep(Site site)
    {
        double limit = site.Layers.Min(layer => StableStep(site, layer));
        for (double perSecond = 1000; ; perSecond *= 10)
        {
            foreach (int factor in (ReadOnlySpan<int>)[1, 2, 5])
            {
                if (1 / (perSecond * factor) <= limit)
                    return 1 / (perSecond * factor);
            }
        }
    }

    private static double TravelTime(Site site, Layer layer)
    {
        double stiffening = layer.Soil.StiffnessBound * SmallStrainDamping.Stiffening(layer.Damping, site.FundamentalFrequency);
        return layer.Thickness / (layer.ShearWaveVelocity * Math.Sqrt(stiffening));
    }
}
