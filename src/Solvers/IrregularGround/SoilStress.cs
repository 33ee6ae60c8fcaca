using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Solvers.IrregularGround;

/// <summary>
/// Turns one component of a row's elastic stress into that of its soil, with the column's own soil models and damping. The row runs
/// from rock through cut elements to soil; a cut element departs from its elastic stress by the soil's share of its compliance.
/// </summary>
internal sealed class SoilStress
{
    private readonly int _first, _count;
    private readonly double _compliance;
    private readonly double[] _cutShare, _cutElastic, _strain = [];
    private readonly SoilCells? _soil;
    private readonly SmallStrainDamping? _damping;

    /// <summary>Only a <paramref name="shear"/> component yields. A change of volume is elastic, and damped alike.</summary>
    public SoilStress(SectionMesh mesh, MeshRow row, Mixture[] elements, bool shear)
    {
        _first = elements.Count(element => element.SoilCompliance == 0);
        _count = elements.Length - _first;
        _cutShare = [.. elements[_first..].Select(element => element.SoilCompliance).TakeWhile(share => share < 1)];
        _cutElastic = new double[_cutShare.Length];
        if (_count == 0 || row.Layer is not { } layer)
            return;
        if (layer.Damping > 0)
            _damping = new SmallStrainDamping(layer.Damping, mesh.Section.Site.FundamentalFrequency, mesh.TimeStep, _count);
        if (!shear || layer.Soil is LinearSoil)
            return;
        double[] confinement = [.. Enumerable.Repeat(mesh.Section.Site.EffectiveStress(row.Top + row.Height / 2), _count)];
        _soil = layer.Soil.CreateCells(layer.ShearModulus, confinement, mesh.TimeStep);
        (_strain, _compliance) = (new double[_count], 1 / layer.ShearModulus);
    }

    /// <summary>Roughly the work of <see cref="Apply"/>, counted in elastic elements.</summary>
    public double Cost => _count * ((_damping is null ? 0 : 0.5) + (_soil is null ? 0 : 4));

    public void Apply(Span<double> row)
    {
        if (_soil is null && _damping is null)
            return;
        Span<double> stress = row.Slice(_first, _count);
        stress[.._cutElastic.Length].CopyTo(_cutElastic);
        if (_soil is not null)
        {
            for (int i = 0; i < stress.Length; i++)
                _strain[i] = stress[i] * _compliance;
            _soil.Load(_strain, stress);
        }
        _damping?.Apply(stress);
        for (int i = 0; i < _cutShare.Length; i++)
            stress[i] = _cutElastic[i] + _cutShare[i] * (stress[i] - _cutElastic[i]);
    }
}
