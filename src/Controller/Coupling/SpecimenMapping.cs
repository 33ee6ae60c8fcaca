using HybridController.Formats.Cases;

namespace HybridController.Controller.Coupling;

/// <summary>Between a specimen's shortening and load, and its layer's shear strain and stress.</summary>
internal sealed class SpecimenMapping(SpecimenPlan specimen)
{
    private static readonly double Root2 = Math.Sqrt(2);

    private readonly double _area = Math.PI * specimen.Diameter * specimen.Diameter / 4;
    private readonly bool _undrained = specimen.Mapping == Mapping.Undrained;

    /// <summary>Shear strain for a metre of shortening: 1.5 eps_a at constant volume, or Katada et al. (1985), eq. 8.</summary>
    public double StrainPerMetre => (_undrained ? 1.5 : Root2) / specimen.Height;

    /// <summary>Shear stress for a newton of load on the undeformed specimen.</summary>
    public double StressPerNewton => Stress(1, 0);

    /// <summary>The deviator stress q on the area that constant volume gives.</summary>
    public double Deviator(double load, double shortening) => load * (1 - shortening / specimen.Height) / _area;

    /// <summary>q/2, or Katada et al. (1985), eq. 7, which keeps the first area.</summary>
    public double Stress(double load, double shortening) => _undrained ? Deviator(load, shortening) / 2 : Root2 * load / _area;
}
