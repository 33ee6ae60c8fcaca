using HybridController.Solvers.Soils;

namespace HybridController.Solvers.Ground;

/// <summary>One horizontal layer of the ground.</summary>
/// <param name="Name">The name that results carry.</param>
/// <param name="Thickness">In m.</param>
/// <param name="ShearWaveVelocity">At small strain, in m/s.</param>
/// <param name="Density">Total, in kg/m3.</param>
internal sealed record Layer(string Name, double Thickness, double ShearWaveVelocity, double Density)
{
    /// <summary>The damping ratio at small strain.</summary>
    public double Damping { get; init; }

    /// <summary>The number of cells in a time-domain column, or null to choose it automatically.</summary>
    public int? Cells { get; init; }

    /// <summary>The stress-strain model; linear by default.</summary>
    public Soil Soil { get; init; } = new LinearSoil();

    /// <summary>The small-strain shear modulus, in Pa.</summary>
    public double ShearModulus => Density * ShearWaveVelocity * ShearWaveVelocity;
}
