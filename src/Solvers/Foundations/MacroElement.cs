namespace HybridController.Solvers.Foundations;

/// <summary>All that a macro-element remembers.</summary>
/// <param name="Load">V, H and M.</param>
/// <param name="Plastic">Displacement since the soil was first loaded.</param>
/// <param name="Lift">Displacement by uplift.</param>
/// <param name="Size">Of the yield surface, rho_c: 1 is the failure surface.</param>
/// <param name="Forward">The peak of uplift under positive moments, as a y of <see cref="Uplift"/>.</param>
/// <param name="Backward">That under negative ones.</param>
internal readonly record struct FootingState(Triple Load, Triple Plastic, Triple Lift, double Size, double Forward, double Backward)
{
    public Triple Inelastic => Plastic + Lift;
}

/// <summary>
/// The elastic, plastic and uplifting footing of Shirato, Kouno and Nakatani. Each step is a backward Euler return, which ends on the
/// yield surface; it is halved until two halves agree with the whole.
/// </summary>
internal sealed class MacroElement
{
    private const double OnSurface = 1e-9, SmallestShare = 1.0 / (1 << 24);

    // Settlement is a small part of the plastic flow of a rocking footing, and the part that is asked for.
    private const double SettlementWeight = 10;

    private readonly Footing _footing;
    private readonly Uplift _uplift;
    private readonly Func<double, double> _flow, _press;
    private readonly double _multiplierScale, _errorFloor;

    // The return in hand: where it starts, its load were there no further plastic flow nor any uplift, and its latest trial.
    private FootingState _from, _trial;
    private Restraint _restraint;
    private Triple _unrelieved;
    private double _lastY;

    /// <summary>Starts under a central vertical load.</summary>
    public MacroElement(Footing footing, double vertical)
    {
        (_footing, _uplift, _flow, _press) = (footing, new Uplift(footing), Flow, Press);
        (double kv, double kh, double kr) = footing.Stiffness;
        _multiplierScale = footing.Capacity / (kh + kr / (footing.Width * footing.Width) + footing.PlasticStiffness);
        _errorFloor = 0.01 * footing.DeadLoad / kv;
        double size = Math.Max(1e-12, Math.Max(vertical, footing.Preload) / footing.Capacity);
        var plastic = new Triple(-footing.Capacity / footing.PlasticStiffness * Math.Log(1 - size), 0, 0);
        State = new FootingState(new Triple(vertical, 0, 0), plastic, default, size, 0, 0);
    }

    public FootingState State { get; set; }

    public Triple Displacement
    {
        get
        {
            (Triple load, Triple k) = (State.Load, _footing.Stiffness);
            return State.Inelastic + new Triple(load.Vertical / k.Vertical, load.Horizontal / k.Horizontal, load.Rocking / k.Rocking);
        }
    }

    /// <summary>Negative inside a yield surface and zero on it: eq. 7 of Shirato et al., rearranged to be of order one.</summary>
    public double Excess(Triple load, double size)
    {
        (double xi, double h, double m) = _footing.Normalised(load);
        double slant = Math.Sqrt(h * h + m * m) / xi;
        return xi <= 0 ? double.NaN : (_footing.Zeta == 1 ? slant : Math.Pow(slant, 1 / _footing.Zeta)) + xi / size - 1;
    }

    /// <summary>
    /// Goes to the state whose load is <paramref name="elastic"/> less restraint x its inelastic displacement. False if the soil has no
    /// such state; the element is then as far along as it could go.
    /// </summary>
    public bool Advance(Triple elastic, in Restraint restraint)
    {
        _restraint = restraint;
        Triple change = elastic - (State.Load + restraint * State.Inelastic);
        for (double left = 1, share = 1; left > 0;)
        {
            share = Math.Min(share, left);
            Triple end = elastic - (left - share) * change;
            bool found = Return(State, end);
            double error = 0;
            if (found && _trial.Plastic != State.Plastic)
            {
                Triple whole = _trial.Plastic;
                found = Return(State, end - share / 2 * change) && Return(_trial, end);
                error = Norm(_trial.Plastic - whole) / (_footing.Tolerance * (Norm(whole - State.Plastic) + _errorFloor));
            }
            if (found && (error <= 1 || share <= SmallestShare))
            {
                (State, left) = (_trial, left - share);
                share *= error < 0.4 ? 2 : 1;
            }
            else if (share <= SmallestShare)
                return false;
            else
                share /= 2;
        }
        return true;
    }

    private double Norm(Triple x) =>
        SettlementWeight * Math.Abs(x.Vertical) + Math.Abs(x.Horizontal) + _footing.Width * Math.Abs(x.Rocking);

    private bool Return(FootingState from, Triple elastic)
    {
        (_from, _unrelieved) = (from, elastic - _restraint * from.Plastic);
        double excess = Flow(0);
        if (!(excess > 2 * OnSurface))
            return excess <= 2 * OnSurface;
        (double xi, double h, double m) = _footing.Normalised(_trial.Load);
        if (h != 0 || m != 0)
        {
            double guess = _multiplierScale * Math.Min(1, excess * xi / Math.Sqrt(h * h + m * m));
            if (Root.Find(_flow, excess, guess, 1e12 * _multiplierScale, OnSurface))
                return true;
        }

        // Flow has taken all of H and M, and V is still too large: the load is at the surface's tip, where it may settle freely.
        _from = _trial;
        double over = Press(0), reach = _footing.Capacity / _footing.PlasticStiffness;
        return over > 0 && Root.Find(_press, over, Math.Min(1, over) * _from.Size * reach, 1e6 * reach, OnSurface / 10)
            && Excess(_trial.Load, _trial.Size) <= 2 * OnSurface;
    }

    // The trial at a plastic multiplier, in m. The flow is normal to eq. 8 at the trial's own load, so u and theta are linear in H and M.
    private double Flow(double multiplier)
    {
        (Footing f, Restraint r) = (_footing, _restraint);
        double arm = f.Psi * f.Width, alongH = f.Lambda / f.Mu, alongM = f.Chi / arm;
        double slide = multiplier * alongH * alongH / f.Capacity, turn = multiplier * alongM * alongM / f.Capacity;
        double kept = 1 / (1 + r.Hh * slide), stiffness = kept * (r.Mm + slide * (r.Hh * r.Mm - r.Hm * r.Mh));
        double relief = 1 / (1 + stiffness * turn);
        double unlifted = relief * (_unrelieved.Rocking - r.Mh * slide * kept * _unrelieved.Horizontal);
        double sign = unlifted >= 0 ? 1 : -1, peak = unlifted >= 0 ? _from.Forward : _from.Backward;

        // Seeks the y whose uplift leaves a load of that very eccentricity, by secants within a bracket.
        double y = peak > 1 && unlifted != 0 ? _lastY : 0, low = 0, high = Uplift.Limit, before = 0, missBefore = 0;
        for (int i = 0; i < 100; i++)
        {
            Triple lift = _uplift.Displacement(y, peak);
            double moment = unlifted - relief * stiffness * sign * lift.Rocking;
            double horizontal = kept * (_unrelieved.Horizontal - r.Hm * (turn * moment + sign * lift.Rocking));
            double radius = Math.Sqrt(alongH * alongH * horizontal * horizontal + alongM * alongM * moment * moment);
            double vertical = _unrelieved.Vertical - r.Vv * lift.Vertical;
            double settlement = multiplier * radius > 0 ? Settlement(multiplier * radius / f.Capacity, radius, vertical) : 0;
            vertical -= r.Vv * settlement;
            double onset = _uplift.Onset * vertical, miss = y * onset - sign * moment, scale = sign * unlifted + y * Math.Abs(onset);
            bool flat = y == 0 && (!f.Uplifts || (peak <= 1 && sign * moment <= onset));
            if (flat || Math.Abs(miss) <= (i < 10 ? 1e-13 : 1e-11) * scale)
            {
                Triple plastic = _from.Plastic + new Triple(settlement, slide * horizontal, turn * moment);
                _trial = new FootingState(new Triple(vertical, horizontal, moment), plastic, lift with { Rocking = sign * lift.Rocking },
                    multiplier > 0 ? Hardened(plastic) : _from.Size,
                    Math.Max(_from.Forward, sign * y), Math.Max(_from.Backward, -sign * y));
                _lastY = y;
                return Excess(_trial.Load, _trial.Size);
            }
            (low, high) = miss < 0 ? (y, high) : (low, y);
            double slope = (miss - missBefore) / (y - before);
            if (i == 0)
            {
                Triple rate = _uplift.Slope(y, peak);
                slope = onset - y * _uplift.Onset * r.Vv * rate.Vertical + relief * stiffness * rate.Rocking;
            }
            (before, missBefore, y) = (y, miss, y - miss / slope);
            if (!(y > low && y < high) || (i > 10 && i % 3 == 0))
                y = (low + high) / 2;
        }
        return double.NaN;
    }

    // Settlement is flow x the potential's slope, zeta t^(1 - 1/zeta) - (1 + zeta) t with t = radius / V, at the V that it leaves.
    private double Settlement(double flow, double radius, double unsettled)
    {
        double zeta = _footing.Zeta, shed = _restraint.Vv * flow, half = (unsettled - shed * zeta) / 2,
            product = shed * (1 + zeta) * radius;
        double root = Math.Sqrt(half * half + product), vertical = half >= 0 ? half + root : product / (root - half);
        if (zeta == 1)
            return flow * (1 - 2 * radius / vertical);
        for (int i = 0; i < 60; i++)
        {
            double first = zeta * Math.Pow(vertical / radius, 1 / zeta - 1), second = (1 + zeta) * radius / vertical;
            double change = (vertical - unsettled + shed * (first - second)) / (1 + shed * ((1 / zeta - 1) * first + second) / vertical);
            if (Math.Abs(change) <= 1e-13 * vertical)
                return flow * (first - second);
            vertical = Math.Max(vertical - change, vertical / 10);
        }
        return double.NaN;
    }

    private double Press(double settlement)
    {
        Triple plastic = _from.Plastic + new Triple(settlement, 0, 0);
        Triple load = _from.Load - new Triple(_restraint.Vv * settlement, 0, 0);
        _trial = _from with { Load = load, Plastic = plastic, Size = Hardened(plastic) };
        return (_trial.Load.Vertical / _footing.Capacity - _trial.Size) / Math.Max(_trial.Size, _from.Load.Vertical / _footing.Capacity);
    }

    // After Nova and Montrasio 1991. The surface does not shrink when a reversal undoes plastic displacement.
    private double Hardened(Triple plastic)
    {
        double v = plastic.Vertical, u = _footing.AlphaM * plastic.Horizontal, turn = _footing.GammaM * _footing.Width * plastic.Rocking;
        return Math.Max(_from.Size, 1 - Math.Exp(-_footing.PlasticStiffness / _footing.Capacity * Math.Sqrt(v * v + u * u + turn * turn)));
    }
}
