namespace HybridController.Solvers.Waves;

/// <summary>
/// Damping that is nearly independent of frequency: a causal filter on the soil's stress, made of Maxwell elements whose
/// relaxation frequencies span the band of earthquakes (Emmerich and Korn 1987). It acts on stress, not on strain, so that
/// it fades with the soil's stiffness and cannot hold up a liquefied layer.
/// </summary>
internal sealed class SmallStrainDamping
{
    private const int Elements = 8;
    private const double LowestHz = 0.1, HighestHz = 50, Spacing = 3.4, FirstRelaxationHz = 0.035;

    private readonly double _relaxed;
    private readonly double[] _weight, _decay = new double[Elements], _gain = new double[Elements];
    private readonly double[] _memory;

    /// <summary>The real part of the modulus is the soil's own at <paramref name="referenceHz"/>.</summary>
    public SmallStrainDamping(double damping, double referenceHz, double timeStep, int cells)
    {
        (_relaxed, _weight) = Fit(damping, referenceHz);
        for (int k = 0; k < Elements; k++)
        {
            double half = Math.PI * RelaxationHz(k) * timeStep;
            _decay[k] = (1 - half) / (1 + half);
            _gain[k] = 1 / (1 + half);
        }
        _memory = new double[cells * (Elements + 1)];
    }

    /// <summary>The modulus at high frequency over the soil's own.</summary>
    public static double Stiffening(double damping, double referenceHz)
    {
        if (damping == 0)
            return 1;
        (double relaxed, double[] weight) = Fit(damping, referenceHz);
        return relaxed + weight.Sum();
    }

    /// <summary>Replaces each cell's soil stress with the damped one. The elements are integrated by the trapezoidal rule.</summary>
    public void Apply(Span<double> stress)
    {
        for (int i = 0; i < stress.Length; i++)
        {
            Span<double> memory = _memory.AsSpan(i * (Elements + 1), Elements + 1);
            double change = stress[i] - memory[Elements], total = _relaxed * stress[i];
            memory[Elements] = stress[i];
            for (int k = 0; k < Elements; k++)
            {
                memory[k] = _decay[k] * memory[k] + _gain[k] * change;
                total += _weight[k] * memory[k];
            }
            stress[i] = total;
        }
    }

    public void CopyFrom(SmallStrainDamping other) => other._memory.CopyTo(_memory, 0);

    private static double RelaxationHz(int element) => FirstRelaxationHz * PortableMath.Pow(Spacing, element);

    // Least squares on Im G = 2 h Re G, which is linear in the weights.
    private static (double Relaxed, double[] Weight) Fit(double damping, double referenceHz)
    {
        const int Points = 40;
        var normal = new double[Elements * Elements];
        var weight = new double[Elements];
        Span<double> row = stackalloc double[Elements];
        for (int p = 0; p < Points; p++)
        {
            double hz = LowestHz * PortableMath.Pow(HighestHz / LowestHz, p / (Points - 1.0));
            // The modulus grows about as frequency to this power; dividing by it makes the error relative.
            double scale = PortableMath.Pow(hz / LowestHz, -4 * damping / Math.PI);
            for (int k = 0; k < Elements; k++)
            {
                double x = hz / RelaxationHz(k);
                row[k] = scale * (x - 2 * damping * x * x) / (1 + x * x);
            }
            Cholesky.Accumulate(normal, weight, row, scale * 2 * damping);
        }
        Cholesky.Solve(normal, weight);
        double real = 1;
        for (int k = 0; k < Elements; k++)
        {
            double x = referenceHz / RelaxationHz(k);
            real += weight[k] * x * x / (1 + x * x);
        }
        return (1 / real, Array.ConvertAll(weight, value => value / real));
    }
}
