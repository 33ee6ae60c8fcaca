using System.Text.RegularExpressions;

namespace HybridController.Formats.Motions;

internal enum MotionQuantity
{
    Acceleration,
    Velocity,
    Displacement,
}

/// <summary>A unit of ground motion, and the factor that turns it into m/s2, m/s or m.</summary>
internal sealed partial record MotionUnit(string Name, MotionQuantity Quantity, double ToSi)
{
    public const string Choices = "g, gal, m/s2, cm/s2, mm/s2, in/s2 or ft/s2";

    public static MotionUnit G { get; } = new("g", MotionQuantity.Acceleration, 9.80665);

    public static MotionUnit Gal { get; } = new("gal", MotionQuantity.Acceleration, 0.01);

    /// <summary>Reads the usual spellings (m/s2, m/s^2, m/sec/sec, m s-2, m_s2, G, g's, Gal, kine); null for anything else.</summary>
    public static MotionUnit? Parse(string? text)
    {
        string plain = Decoration().Replace((text ?? "").ToLowerInvariant().Replace('\u00B2', '2').Replace('\u207B', '-'), "");
        return plain switch
        {
            "g" or "gs" => G,
            "%g" => new MotionUnit("%g", MotionQuantity.Acceleration, G.ToSi / 100),
            "mg" => new MotionUnit("mg", MotionQuantity.Acceleration, G.ToSi / 1000),
            "ug" => new MotionUnit("ug", MotionQuantity.Acceleration, G.ToSi / 1e6),
            "gal" or "gals" or "ガル" => Gal,
            "kine" => Parse("cm/s"),
            _ => Compound().Match(plain) is { Success: true } match ? FromLength(match) : null,
        };
    }

    private static MotionUnit FromLength(Match match)
    {
        string length = match.Groups["length"].Value;
        double metres = length switch { "m" => 1, "cm" => 0.01, "mm" => 0.001, "in" => 0.0254, _ => 0.3048 };
        if (match.Groups["squared"].Success)
            return length == "cm" ? Gal : new MotionUnit($"{length}/s2", MotionQuantity.Acceleration, metres);
        return match.Groups["second"].Success
            ? new MotionUnit($"{length}/s", MotionQuantity.Velocity, metres)
            : new MotionUnit(length, MotionQuantity.Displacement, metres);
    }

    [GeneratedRegex(@"[\s^*'.·]")]
    private static partial Regex Decoration();

    [GeneratedRegex("^(?<length>mm|cm|m|in|ft)(?<second>[/_p]?s(?:ec)?(?:(?<squared>-?2|[/_]?s(?:ec)?)|-1)?)?$")]
    private static partial Regex Compound();
}
