namespace HybridController.Solvers.Foundations;

internal static class Root
{
    /// <summary>
    /// The first zero above 0 of a function that starts at <paramref name="start"/> &gt; 0: bracketed outward from a guess, then closed
    /// by false position (Anderson and Bjorck 1973). If there is one, it is the last argument that the function was called with.
    /// </summary>
    public static bool Find(Func<double, double> function, double start, double guess, double limit, double tolerance)
    {
        double a = 0, atA = start, b = guess, atB = function(b);
        while (atB > tolerance)
        {
            if (b >= limit)
                return false;
            double next = atB < atA ? b + 1.2 * (b - a) * atB / (atA - atB) : 4 * b;
            (a, atA, b) = (b, atB, Math.Min(limit, Math.Clamp(next, 1.1 * b, 30 * b)));
            atB = function(b);
        }
        for (int i = 0; i < 100 && Math.Abs(atB) > tolerance; i++)
        {
            double c = i % 8 == 7 ? (a + b) / 2 : b - atB * (b - a) / (atB - atA), atC = function(c);
            if (atC * atB < 0)
                (a, atA) = (b, atB);
            else
                atA *= atC / atB < 1 ? 1 - atC / atB : 0.5;
            (b, atB) = (c, atC);
        }
        return Math.Abs(atB) <= tolerance;
    }
}
