namespace HybridController.Solvers.SiteResponse;

/// <summary>How a modulus G and a damping ratio h make a complex modulus.</summary>
internal enum ComplexModulus
{
    /// <summary>G (1 + 2ih).</summary>
    Hysteretic,

    /// <summary>G (1 - 2h^2 + 2ih sqrt(1 - h^2)), whose magnitude is G.</summary>
    Shake91,

    /// <summary>Hysteretic, but a layer's small-strain damping disperses as it does in the time-domain column.</summary>
    Causal,
}

/// <summary>The settings of a frequency-domain analysis.</summary>
internal sealed record SiteResponseOptions
{
    public ComplexModulus Modulus { get; init; }

    /// <summary>The effective strain over the peak strain.</summary>
    public double StrainRatio { get; init; } = 0.65;

    /// <summary>The relative change of modulus and damping below which the iteration stops.</summary>
    public double Tolerance { get; init; } = 1e-4;

    public int MaxIterations { get; init; } = 200;

    /// <summary>A power of two that holds the motion, or null for one with room for the site to come to rest.</summary>
    public int? FftLength { get; init; }

    /// <summary>In Hz; null to cut only a deconvolution, and only as far as it needs.</summary>
    public double? Cutoff { get; init; }

    /// <summary>The depth of the input in m, or null for the top of the base.</summary>
    public double? InputDepth { get; init; }

    /// <summary>The largest peak strain at which an equivalent-linear soil is trusted.</summary>
    public double MaxStrain { get; init; } = 0.01;
}
