using System.Numerics;

namespace HybridController.Solvers.SiteResponse;

/// <summary>A complex quantity that is the same on every frequency line, or has a value for each.</summary>
internal readonly record struct ByFrequency(Complex Constant, Complex[]? Values = null)
{
    public Complex this[int line] => Values is null ? Constant : Values[line];

    public ComplexLanes[]? Packed() => Values is null ? null : ComplexLanes.Pack(Values);

    public ByFrequency Map(Func<Complex, Complex> rule) => With(this, (value, _) => rule(value));

    public ByFrequency With(ByFrequency other, Func<Complex, Complex, Complex> rule)
    {
        if ((Values ?? other.Values) is not { Length: int count })
            return new ByFrequency(rule(Constant, other.Constant));
        var values = new Complex[count];
        for (int line = 0; line < count; line++)
            values[line] = rule(this[line], other[line]);
        return new ByFrequency(default, values);
    }

    /// <summary>
    /// exp(i x line x <paramref name="scale"/> x this). For a constant that is a geometric series from block to block, which spares
    /// a sine and an exponential on every line; otherwise it is a table.
    /// </summary>
    public (ComplexLanes First, ComplexLanes Ratio, ComplexLanes[]? Table) Phasor(double scale)
    {
        var values = new Complex[Values?.Length ?? ComplexLanes.Width];
        for (int line = 0; line < values.Length; line++)
            values[line] = Complex.Exp(new Complex(0, line * scale) * this[line]);
        ComplexLanes[] blocks = ComplexLanes.Pack(values);
        return (blocks[0], new ComplexLanes(Complex.Exp(new Complex(0, ComplexLanes.Width * scale) * Constant)),
            Values is null ? null : blocks);
    }
}
