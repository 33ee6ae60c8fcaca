namespace HybridController.Solvers.Ground;

/// <summary>The elastic base under the layers.</summary>
/// <param name="ShearWaveVelocity">In m/s.</param>
/// <param name="Density">In kg/m3.</param>
/// <param name="Damping">The damping ratio. A time-domain column has no use for it.</param>
internal sealed record HalfSpace(double ShearWaveVelocity, double Density, double Damping = 0);
