using System.Numerics;

namespace HybridController.Solvers.SiteResponse;

/// <summary>A uniform slice of ground. The last one of a stack is the half-space.</summary>
/// <param name="Thickness">In m.</param>
/// <param name="Density">In kg/m3.</param>
/// <param name="Slowness">sqrt(density / complex modulus), in s/m: the wave number over the circular frequency (Itoh, eq. 9).</param>
internal readonly record struct Stratum(double Thickness, double Density, ByFrequency Slowness);

/// <summary>A point <paramref name="Offset"/> m below the top of a stratum; on an outcrop its motion is twice the rising wave.</summary>
internal readonly record struct Station(int Stratum, double Offset = 0, bool Outcrop = false);

internal enum Quantity
{
    Acceleration,
    Velocity,
    Displacement,
    Strain,
    Stress,
}

/// <summary>
/// The rising and falling waves in a stack of strata, by multiple reflection (Itoh, eqs 15 to 19). Both are kept divided by
/// exp(i w T), T being the complex travel time from the surface. That factor overflows in deep, damped ground; here only its ratio
/// between two stations is ever formed. One depth is held at a time, so stations are cheapest from the top down.
/// </summary>
internal sealed class WaveField
{
    private readonly double _spacing;
    private readonly ComplexLanes[] _source, _rising, _falling;
    private readonly Vector<double>[][] _overFrequency;
    private readonly Complex[] _lines;
    private Stratum[] _strata = [];
    private ByFrequency _time, _sourceTime;
    private int _at;

    /// <param name="lines">How many frequencies, from 0.</param>
    /// <param name="spacing">Between them, in rad/s.</param>
    public WaveField(int lines, double spacing)
    {
        int blocks = ComplexLanes.BlocksFor(lines);
        (_spacing, _lines) = (spacing, new Complex[lines]);
        (_source, _rising, _falling) = (new ComplexLanes[blocks], new ComplexLanes[blocks], new ComplexLanes[blocks]);
        _overFrequency = [new Vector<double>[blocks], new Vector<double>[blocks], new Vector<double>[blocks]];
        for (int block = 0; block < blocks; block++)
        {
            Vector<double> omega = (Vector<double>.Indices + new Vector<double>(block * ComplexLanes.Width)) * spacing;
            Vector<double> inverse = Vector.ConditionalSelect(Vector.Equals(omega, default), default, Vector<double>.One / omega);
            (_overFrequency[0][block], _overFrequency[1][block], _overFrequency[2][block]) =
                (Vector<double>.One, inverse, inverse * inverse);
        }
    }

    /// <summary>Scales the waves so that a station has the given spectrum of acceleration.</summary>
    public void Drive(Stratum[] strata, Station station, ReadOnlySpan<Complex> acceleration)
    {
        _strata = strata;
        Array.Fill(_source, new ComplexLanes(Complex.One));
        Restart();
        _sourceTime = TimeTo(station);
        Spectrum(station, Quantity.Acceleration, _lines);
        for (int line = 0; line < _lines.Length; line++)
            _lines[line] = acceleration[line] / _lines[line];
        ComplexLanes.Pack(_lines, _source);
        Restart();
    }

    /// <summary>The complex travel time from the driven station down to another, in s.</summary>
    public ByFrequency Delay(Station station) => TimeTo(station).With(_sourceTime, (to, from) => to - from);

    /// <summary>Strain is positive when the ground above is ahead, as in the time-domain column.</summary>
    public void Spectrum(Station station, Quantity quantity, Span<Complex> lines)
    {
        Stratum stratum = _strata[station.Stratum];
        (ComplexLanes shift, ComplexLanes shiftRatio, ComplexLanes[]? shifts) = Delay(station).Phasor(_spacing);
        (ComplexLanes echo, ComplexLanes echoRatio, ComplexLanes[]? echoes) = stratum.Slowness.Phasor(-2 * _spacing * station.Offset);
        double twice = station.Outcrop ? 2 : 1;
        (ByFrequency scale, int power) = quantity switch
        {
            Quantity.Acceleration => (new ByFrequency(twice), 0),
            Quantity.Velocity => (new ByFrequency(new Complex(0, -twice)), 1),
            Quantity.Displacement => (new ByFrequency(-twice), 2),
            Quantity.Strain => (stratum.Slowness.Map(slowness => Complex.ImaginaryOne * slowness), 1),
            _ => (stratum.Slowness.Map(slowness => new Complex(0, stratum.Density) / slowness), 1),
        };
        var sign = new Vector<double>(station.Outcrop ? 0 : quantity is Quantity.Strain or Quantity.Stress ? -1 : 1);
        Vector<double>[] weight = _overFrequency[power];
        if (shifts is null && echoes is null)
        {
            Sample(shift * new ComplexLanes(scale.Constant), shiftRatio, echo * sign, echoRatio, weight, lines);
            return;
        }
        ComplexLanes[]? scales = scale.Packed();
        for (int i = 0; i < _rising.Length; i++, shift *= shiftRatio, echo *= echoRatio)
        {
            ((_rising[i] + _falling[i] * (echoes?[i] ?? echo) * sign) * (shifts?[i] ?? shift)
                * (scales?[i] ?? new ComplexLanes(scale.Constant)) * weight[i]).CopyTo(lines[(i * ComplexLanes.Width)..]);
        }
    }

    private void Sample(ComplexLanes firstShift, ComplexLanes shiftRatio, ComplexLanes firstEcho, ComplexLanes echoRatio,
        Vector<double>[] weight, Span<Complex> lines)
    {
        ComplexLanes[] rising = _rising, falling = _falling;
        ComplexLanes shift = firstShift, echo = firstEcho;
        for (int i = 0; i < rising.Length; i++, shift *= shiftRatio, echo *= echoRatio)
            ((rising[i] + falling[i] * echo) * shift * weight[i]).CopyTo(lines[(i * ComplexLanes.Width)..]);
    }

    private ByFrequency TimeTo(Station station)
    {
        if (station.Stratum < _at)
            Restart();
        while (_at < station.Stratum)
            Descend();
        return _time.With(_strata[_at].Slowness, (time, slowness) => time + station.Offset * slowness);
    }

    // The surface is free of stress, so the two waves are equal there.
    private void Restart()
    {
        _source.CopyTo(_rising, 0);
        _source.CopyTo(_falling, 0);
        (_at, _time) = (0, default);
    }

    // Itoh, eq. 19, with the impedance ratio of eq. 18.
    private void Descend()
    {
        Stratum above = _strata[_at], below = _strata[++_at];
        _time = _time.With(above.Slowness, (time, slowness) => time + above.Thickness * slowness);
        ByFrequency contrast = above.Slowness.With(below.Slowness, (upper, lower) => 0.5 * above.Density / below.Density * lower / upper);
        (ComplexLanes echo, ComplexLanes ratio, ComplexLanes[]? echoes) = above.Slowness.Phasor(-2 * _spacing * above.Thickness);
        Cross(echo, ratio, echoes, new ComplexLanes(contrast.Constant), contrast.Packed());
    }

    private void Cross(ComplexLanes firstEcho, ComplexLanes ratio, ComplexLanes[]? echoes, ComplexLanes constant, ComplexLanes[]? contrasts)
    {
        ComplexLanes[] rising = _rising, falling = _falling;
        ComplexLanes echo = firstEcho, halfContrast = constant;
        var half = new Vector<double>(0.5);
        for (int i = 0; i < rising.Length; i++, echo *= ratio)
        {
            if (echoes is not null)
                echo = echoes[i];
            if (contrasts is not null)
                halfContrast = contrasts[i];
            ComplexLanes up = rising[i], down = falling[i] * echo, motion = (up + down) * half, stress = (up - down) * halfContrast;
            rising[i] = motion + stress;
            falling[i] = motion - stress;
        }
    }
}
