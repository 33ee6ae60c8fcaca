using MathNet.Numerics.LinearAlgebra;

namespace HybridController.Solvers.Foundations;

/// <summary>
/// How much load a footing sheds for each unit of plastic or uplift displacement: its elastic springs in series with whatever drives
/// it. Zero is control by force, and the elastic stiffness is control by displacement.
/// </summary>
internal readonly record struct Restraint(double Vv, double Hh, double Hm, double Mh, double Mm)
{
    /// <summary>From the flexibility of structure and elastic springs together, whose first two unknowns are u and theta.</summary>
    public static Restraint Of(Triple stiffness, double vertical, Matrix<double> flexibility)
    {
        (double kv, double kh, double kr) = stiffness;
        return new Restraint(kv * (1 - vertical * kv), kh * (1 - flexibility[0, 0] * kh), -kh * flexibility[0, 1] * kr,
            -kr * flexibility[1, 0] * kh, kr * (1 - flexibility[1, 1] * kr));
    }

    public static Triple operator *(in Restraint r, Triple x) =>
        new(r.Vv * x.Vertical, r.Hh * x.Horizontal + r.Hm * x.Rocking, r.Mh * x.Horizontal + r.Mm * x.Rocking);
}
