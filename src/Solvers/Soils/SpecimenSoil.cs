namespace HybridController.Solvers.Soils;

/// <summary>A layer whose stress comes from outside the column: from a specimen, or from the record of one.</summary>
internal sealed record SpecimenSoil : Soil
{
    // A specimen may well be stiffer than its layer says: allow half as much again in shear-wave velocity.
    internal override double StiffnessBound => 2.25;

    internal override double CellTravelTime => double.PositiveInfinity;

    internal override bool HasPorePressure => true;

    internal override SoilCells CreateCells(double shearModulus, ReadOnlySpan<double> verticalEffectiveStress, double timeStep) =>
        new SpecimenCell();
}

/// <summary>The one cell of a specimen's layer. Its owner sets its state before each step of the column.</summary>
internal sealed class SpecimenCell : SoilCells
{
    public double Stress { get; set; }

    public double MeasuredPorePressureRatio { get; set; }

    public override void Load(ReadOnlySpan<double> strain, Span<double> stress) => stress[0] = Stress;

    public override void CopyFrom(SoilCells other) => Stress = ((SpecimenCell)other).Stress;

    public override double PorePressureRatio(int cell) => MeasuredPorePressureRatio;
}
