namespace HybridController.Solvers.Soils;

/// <summary>Bilinear soil with kinematic hardening.</summary>
/// <param name="YieldStrain">The shear strain at the elastic limit.</param>
/// <param name="Hardening">The modulus after yield over the elastic one.</param>
internal sealed record BilinearSoil(double YieldStrain, double Hardening) : Soil
{
    internal override SoilCells CreateCells(double shearModulus, ReadOnlySpan<double> verticalEffectiveStress, double timeStep) =>
        new Cells(this, shearModulus, verticalEffectiveStress.Length);

    // A linear spring in parallel with an elastic, perfectly plastic one.
    private sealed class Cells(BilinearSoil soil, double modulus, int count) : SoilCells
    {
        private readonly double[] _slip = new double[count];

        public override void Load(ReadOnlySpan<double> strain, Span<double> stress)
        {
            double limit = soil.YieldStrain, hardening = modulus * soil.Hardening, yielding = modulus - hardening;
            Span<double> slip = _slip;
            for (int i = 0; i < slip.Length; i++)
            {
                double elastic = strain[i] - slip[i];
                if (Math.Abs(elastic) > limit)
                {
                    elastic = Math.CopySign(limit, elastic);
                    slip[i] = strain[i] - elastic;
                }
                stress[i] = hardening * strain[i] + yielding * elastic;
            }
        }

        public override void CopyFrom(SoilCells other) => ((Cells)other)._slip.CopyTo(_slip, 0);
    }
}
