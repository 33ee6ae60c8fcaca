namespace HybridController.Solvers.Ground;

/// <summary>Level ground: layers from the surface down, on a base.</summary>
/// <param name="Layers">From the surface down.</param>
/// <param name="Base">Null where the analysis needs none.</param>
internal sealed record Site(IReadOnlyList<Layer> Layers, HalfSpace? Base)
{
    /// <summary>Standard gravity, in m/s2.</summary>
    public const double Gravity = 9.80665;

    /// <summary>The depth of the water table in m; infinite in dry ground.</summary>
    public double WaterTable { get; init; } = double.PositiveInfinity;

    /// <summary>In N/m3.</summary>
    public double WaterUnitWeight { get; init; } = 1000 * Gravity;

    /// <summary>The depth of a layer's top, in m. The number of layers gives the top of the base.</summary>
    public double TopOf(int layer) => Layers.Take(layer).Sum(above => above.Thickness);

    /// <summary>The depth of a layer's middle, in m.</summary>
    public double MiddleOf(int layer) => TopOf(layer) + Layers[layer].Thickness / 2;

    /// <summary>The total vertical stress at a depth, in Pa.</summary>
    public double TotalStress(double depth)
    {
        double stress = 0, top = 0;
        foreach (Layer layer in Layers)
        {
            stress += layer.Density * Gravity * Math.Clamp(depth - top, 0, layer.Thickness);
            top += layer.Thickness;
        }
        return stress;
    }

    /// <summary>The vertical effective stress at a depth, in Pa.</summary>
    public double EffectiveStress(double depth) => TotalStress(depth) - WaterUnitWeight * Math.Max(0, depth - WaterTable);

    /// <summary>The quarter-wavelength estimate of the lowest natural frequency, in Hz.</summary>
    internal double FundamentalFrequency => 1 / (4 * Layers.Sum(layer => layer.Thickness / layer.ShearWaveVelocity));
}
