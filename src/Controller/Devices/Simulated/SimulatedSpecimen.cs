using HybridController.Formats.Cases;
using HybridController.Formats.Toml;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Soils;

namespace HybridController.Controller.Devices.Simulated;

/// <summary>An undrained triaxial specimen, consolidated isotropically, under a constant cell pressure.</summary>
internal sealed class SimulatedSpecimen
{
    private readonly SoilCells _soil;
    private readonly double _height, _area, _consolidation;

    public SimulatedSpecimen(Settings specimen, SpecimenSite site)
    {
        Layer layer = site.Layer with
        {
            ShearWaveVelocity = specimen.Number("vs_m_s", site.Layer.ShearWaveVelocity, SiteReader.Velocity),
            Soil = specimen.OptionalTable("soil") is { } own ? SoilReader.Read(own) : site.Layer.Soil,
        };
        Soil soil = layer.Soil is MultiSpringSoil springs ? springs with { K0 = 1 } : layer.Soil;
        _soil = soil.CreateCells(layer.ShearModulus, [site.EffectiveStress], site.TimeStep);
        (_height, _area, _consolidation) = (site.Height, Math.PI * site.Diameter * site.Diameter / 4, site.EffectiveStress);
        PorePressure = 1000 * specimen.Number("back_pressure_kpa", 200, Bounds.Between(0, 1e4));
        CellPressure = PorePressure + _consolidation;
    }

    /// <summary>The deviator load, in N.</summary>
    public double Load { get; private set; }

    /// <summary>In Pa.</summary>
    public double PorePressure { get; private set; }

    /// <summary>In Pa.</summary>
    public double CellPressure { get; }

    /// <summary>Shortens the specimen to this many m less than its first height.</summary>
    public void Compress(double shortening)
    {
        double axial = Math.Clamp(shortening / _height, -0.9, 0.9), shear = 0;
        _soil.Load([1.5 * axial], new Span<double>(ref shear));
        Load = 2 * shear * _area / (1 - axial);
        PorePressure = CellPressure + 2 * shear / 3 - _consolidation * (1 - _soil.PorePressureRatio(0));
    }
}
