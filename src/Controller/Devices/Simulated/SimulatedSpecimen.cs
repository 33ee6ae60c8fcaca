using HybridController.Formats.Cases;
using HybridController.Formats.Toml;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Soils;

namespace HybridController.Controller.Devices.Simulated;

/// <summary>An undrained triaxial specimen, consolidated isotropically, under a constant cell pressure.</summary>
internal sealed class SimulatedSpecimen
{
    private readonly Settings _settings;
    private readonly SpecimenSite _site;
    private readonly SoilCells _soil, _trial;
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
        _trial = soil.CreateCells(layer.ShearModulus, [site.EffectiveStress], site.TimeStep);
        (_settings, _site) = (specimen, site);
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

    /// <summary>Another specimen like this one, as yet unloaded.</summary>
    public SimulatedSpecimen Twin() => new(_settings, _site);

    /// <summary>Moves the ram to a position in m, which the specimen shares with a frame of the given compliance in m/N.</summary>
    public void Compress(double position, double compliance = 0)
    {
        double shortening = position - compliance * Load;
        // The secant method, on a copy so that its trials leave no trace in the specimen's history.
        double slope = 1 + compliance * 3 * _site.Layer.ShearModulus * _area / _height, last = 0, lastGap = 0;
        for (int trial = 0; compliance > 0 && trial < 12; trial++)
        {
            _trial.CopyFrom(_soil);
            double gap = shortening + compliance * Strain(_trial, shortening).Load - position;
            if (Math.Abs(gap) < 1e-12)
                break;
            slope = trial == 0 ? slope : Math.Max(1, (gap - lastGap) / (shortening - last));
            (last, lastGap) = (shortening, gap);
            shortening -= gap / slope;
        }
        (Load, double deviator) = Strain(_soil, shortening);
        PorePressure = CellPressure + deviator / 3 - _consolidation * (1 - _soil.PorePressureRatio(0));
    }

    private (double Load, double Deviator) Strain(SoilCells soil, double shortening)
    {
        double axial = Math.Clamp(shortening / _height, -0.9, 0.9), shear = 0;
        soil.Load([1.5 * axial], new Span<double>(ref shear));
        return (2 * shear * _area / (1 - axial), 2 * shear);
    }
}
