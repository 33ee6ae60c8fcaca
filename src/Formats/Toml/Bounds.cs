namespace HybridController.Formats.Toml;

/// <summary>The values that a number may take, and a hint for those who miss them.</summary>
internal readonly record struct Bounds(double Low, double High, bool ExcludesLow = false, string? Hint = null)
{
    public static Bounds Any => new(-1e15, 1e15);

    public static Bounds Between(double low, double high, string? hint = null) => new(low, high, false, hint);

    public static Bounds Positive(double high, string? hint = null) => new(0, high, true, hint);

    public static Bounds Fraction(double high = 1) => new(0, high, false, "It is a fraction: write 0.05 for 5 %.");

    public bool Contains(double value) => (ExcludesLow ? value > Low : value >= Low) && value <= High;

    public string Remedy =>
        (ExcludesLow ? $"Give a value above {Low:G6} and at most {High:G6}." : $"Give a value from {Low:G6} to {High:G6}.")
        + (Hint is null ? "" : " " + Hint);
}
