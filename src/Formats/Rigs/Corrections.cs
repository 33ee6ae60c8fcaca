using HybridController.Formats.Toml;

namespace HybridController.Formats.Rigs;

/// <summary>What stands between a rig's sensors and its specimen.</summary>
/// <param name="Friction">Of the ram, in N, which a load cell outside the chamber reads as well.</param>
/// <param name="FrictionSlip">The travel in m over which that friction builds up from zero.</param>
/// <param name="Compliance">Of the frame, in m/N, which a displacement sensor outside the chamber reads as well.</param>
internal readonly record struct Corrections(double Friction, double FrictionSlip, double Compliance)
{
    public static Corrections Read(Settings table, Corrections? fallback = null) => new(
        table.Number("friction_n", fallback?.Friction ?? 0, Bounds.Between(0, 1e6)),
        table.Number("friction_slip_mm", fallback?.FrictionSlip * 1000 ?? 0.01, Bounds.Between(1e-5, 10)) / 1000,
        table.Number("compliance_mm_kn", fallback?.Compliance * 1e6 ?? 0, Bounds.Between(0, 100)) / 1e6);
}
