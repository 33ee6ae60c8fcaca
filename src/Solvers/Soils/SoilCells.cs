namespace HybridController.Solvers.Soils;

/// <summary>The loading history of a row of cells of one soil. No member allocates, and all arithmetic is portable.</summary>
internal abstract class SoilCells
{
    /// <summary>Takes every cell to its next shear strain, one time step on, and gives its shear stress (Pa).</summary>
    public abstract void Load(ReadOnlySpan<double> strain, Span<double> stress);

    /// <summary>Takes over the history of cells that were created from the same soil and arguments.</summary>
    public abstract void CopyFrom(SoilCells other);

    /// <summary>Excess pore pressure over the initial mean effective stress.</summary>
    public virtual double PorePressureRatio(int cell) => 0;
}
