namespace HybridController.Controller.Coupling;

/// <summary>How well one specimen has been coupled to the column so far.</summary>
internal readonly record struct CouplingErrors
{
    /// <summary>RMS of the column's strain less the specimen's, over RMS of the column's.</summary>
    public double Tracking { get; init; }

    /// <summary>By how many ticks the specimen has been behind the column, by least squares.</summary>
    public double RemainingLag { get; init; }

    /// <summary>Mercan and Ricles (2009): the area that the plot of the two strains encloses. It grows with lag and falls with lead.</summary>
    public double TrackingIndicator { get; init; }

    /// <summary>The energy that the coupling gave the column, over the energy that the earthquake gave it.</summary>
    public double Energy { get; init; }

    /// <summary>RMS of the stress that the gap between the two strains stands for, over RMS of the stress.</summary>
    public double Stress { get; init; }

    public double Noise { get; init; }
    public double Work { get; init; }
}

/// <summary>Sums the differences between what the column asked of a specimen and what the specimen did.</summary>
internal sealed class ErrorMonitor(double thickness)
{
    private double _gap, _target, _lagged, _rate, _indicator, _correction, _stress, _inputEnergy, _noise, _work;
    private double _lastTarget, _lastGiven;
    private Reading _last;

    /// <summary>The work that the specimen took less the work that the column paid for it, in J/m2.</summary>
    public double AddedEnergy { get; private set; }

    public double InputEnergy => _inputEnergy;

    public CouplingErrors Errors => new()
    {
        Tracking = Math.Sqrt(Ratio(_gap, _target)),
        RemainingLag = Ratio(_lagged, _rate),
        TrackingIndicator = _indicator,
        Energy = Ratio(AddedEnergy, _inputEnergy),
        Stress = Math.Sqrt(Ratio(_correction, _stress)),
        Noise = Math.Sqrt(Ratio(_noise, _stress)),
        Work = Ratio(AddedEnergy / thickness, _work),
    };

    public void Add(SpecimenLink link, double inputEnergy)
    {
        Reading now = link.Reading;
        double gap = link.TargetStrain - now.Strain, asked = link.TargetStrain - _lastTarget, moved = now.Strain - _last.Strain;
        _gap += gap * gap;
        _target += link.TargetStrain * link.TargetStrain;
        _lagged += gap * asked;
        _rate += asked * asked;
        _indicator += (_lastTarget * moved - _last.Strain * asked) / -2;
        _correction += link.Correction * link.Correction;
        _stress += link.ColumnStress * link.ColumnStress;
        double noise = link.Observer.Uncertainty * link.Specimen.Stiffness;
        _noise += noise * noise;
        _work += (now.Stress + _last.Stress) * moved / 2;
        AddedEnergy += thickness * ((now.Stress + _last.Stress) * moved - (link.ColumnStress + _lastGiven) * asked) / 2;
        _inputEnergy = Math.Max(_inputEnergy, inputEnergy);
        (_last, _lastTarget, _lastGiven) = (now, link.TargetStrain, link.ColumnStress);
    }

    private static double Ratio(double part, double whole) => whole > 0 ? part / whole : 0;
}
