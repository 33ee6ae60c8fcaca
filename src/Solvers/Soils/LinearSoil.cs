using System.Numerics;

namespace HybridController.Solvers.Soils;

/// <summary>Linear elastic soil.</summary>
public sealed record LinearSoil : Soil
{
    internal override double CellTravelTime => 0.001;

    internal override SoilCells CreateCells(double shearModulus, ReadOnlySpan<double> verticalEffectiveStress, double timeStep) =>
        new Cells(shearModulus);

    private sealed class Cells(double modulus) : SoilCells
    {
        public override void Load(ReadOnlySpan<double> strain, Span<double> stress)
        {
            int i = 0;
            for (; i <= strain.Length - Vector<double>.Count; i += Vector<double>.Count)
                (modulus * new Vector<double>(strain[i..])).CopyTo(stress[i..]);
            for (; i < strain.Length; i++)
                stress[i] = modulus * strain[i];
        }

        public override void CopyFrom(SoilCells other)
        {
        }
    }
}
