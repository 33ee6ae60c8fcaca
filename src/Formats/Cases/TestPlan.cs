using HybridController.Formats.Toml;
using HybridController.Solvers.Ground;

namespace HybridController.Formats.Cases;

/// <summary>How a specimen's axial strain and deviator stress stand for its layer's shear strain and stress.</summary>
internal enum Mapping
{
    Undrained,
    Katada1985,
}

/// <summary>How the loop deals with a rig's lag.</summary>
internal enum CompensationMethod
{
    LookAhead,
    Polynomial,
    AdaptiveTimeSeries,
    None,
}

/// <summary>One <c>[[specimens]]</c> entry. Lengths are in m.</summary>
internal sealed record SpecimenPlan(Settings Table, int Layer, double Diameter, double Height, Mapping Mapping);

/// <summary>A case's <c>[test]</c> and <c>[[specimens]]</c>: what only the on-line test uses.</summary>
internal sealed record TestPlan(IReadOnlyList<SpecimenPlan> Specimens)
{
    /// <summary>Seconds of wall time for a second of earthquake.</summary>
    public required double TimeScale { get; init; }

    public required CompensationMethod Compensation { get; init; }

    /// <summary>The largest estimated RMS error of a trustworthy test.</summary>
    public required double MaxError { get; init; }

    /// <summary>The wall time in s by which the test clock may slip in all, or null for the default.</summary>
    public required double? SlipBudget { get; init; }

    public required int? Cpu { get; init; }

    public static TestPlan Read(Settings root, Site site)
    {
        var specimens = new List<SpecimenPlan>();
        foreach (Settings table in root.Tables("specimens"))
        {
            string[] names = [.. site.Layers.Select(layer => layer.Name)];
            int layer = Array.IndexOf(names, table.Word("layer", null, names));
            if (specimens.Any(other => other.Layer == layer))
                throw table.Error("layer", $"layer \"{names[layer]}\" has two specimens", "Split the layer in two, with a specimen each.");
            table.Text("rig");
            Bounds size = Bounds.Between(10, 2000, "It is in mm.");
            specimens.Add(new SpecimenPlan(table, layer, table.Number("diameter_mm", size) / 1000, table.Number("height_mm", size) / 1000,
                table.Choice<Mapping>("mapping", Mapping.Undrained)));
        }
        Settings test = root.Table("test");
        return new TestPlan(specimens)
        {
            TimeScale = test.Number("time_scale", 1, Bounds.Between(0.01, 10_000)),
            Compensation = test.Choice<CompensationMethod>("compensation", CompensationMethod.LookAhead),
            MaxError = test.Number("max_error", 0.05, Bounds.Fraction()),
            SlipBudget = test.OptionalNumber("slip_budget_s", Bounds.Between(0, 1e6)),
            Cpu = test.OptionalInteger("cpu", 0, 1023),
        };
    }
}
