namespace HybridController.Solvers.Foundations;

/// <summary>
/// Something for each way that a footing moves: V, H and M, or v, u and theta, at the centre of its base. Down is positive.
/// </summary>
internal readonly record struct Triple(double Vertical, double Horizontal, double Rocking)
{
    public static Triple operator +(Triple a, Triple b) => new(a.Vertical + b.Vertical, a.Horizontal + b.Horizontal, a.Rocking + b.Rocking);

    public static Triple operator -(Triple a, Triple b) => new(a.Vertical - b.Vertical, a.Horizontal - b.Horizontal, a.Rocking - b.Rocking);

    public static Triple operator *(double factor, Triple a) => new(factor * a.Vertical, factor * a.Horizontal, factor * a.Rocking);
}

/// <summary>A rigid footing and its soil, in the terms of Shirato, Kouno and Nakatani. SI units.</summary>
/// <param name="Width">B, in the direction of loading.</param>
/// <param name="DeadLoad">The weight of footing and structure.</param>
/// <param name="Capacity">Vm, under a central vertical load.</param>
/// <param name="Stiffness">Elastic: Kv, Kh and Kr.</param>
/// <param name="PlasticStiffness">R0, the first slope of load against plastic settlement.</param>
internal sealed record Footing(double Width, double DeadLoad, double Capacity, Triple Stiffness, double PlasticStiffness)
{
    public double Mu { get; init; } = 0.9;

    public double Psi { get; init; } = 0.48;

    public double Lambda { get; init; } = 0.49;

    public double Chi { get; init; } = 0.49;

    public double AlphaM { get; init; } = 2.8;

    public double GammaM { get; init; } = 1.7;

    /// <summary>From 0.5 to 1.</summary>
    public double Zeta { get; init; } = 1;

    public bool Uplifts { get; init; } = true;

    /// <summary>The largest vertical load of the past. With none, the first yield surface passes through the dead load.</summary>
    public double Preload { get; init; }

    public Triple Dashpots { get; init; }

    /// <summary>The error allowed in a step's plastic displacement, as a share of it.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>The moment that the footing bears under its dead load and no horizontal force.</summary>
    public double MomentCapacity => Psi * Width * Capacity * Radius(DeadLoad / Capacity);

    /// <summary>The failure surface's radius in h and m at xi = V / Vm (Shirato et al., eq. 6).</summary>
    public double Radius(double xi) => xi * Math.Pow(1 - xi, Zeta);

    /// <summary>A load as xi, h and m.</summary>
    public Triple Normalised(Triple load) => 1 / Capacity * new Triple(load.Vertical, load.Horizontal / Mu, load.Rocking / (Psi * Width));
}
