using HybridController.Formats.Toml;
using HybridController.Solvers.Ground;

namespace HybridController.Formats.Cases;

/// <summary>How the ram's travel and load stand for the layer's shear strain and stress.</summary>
internal enum Mapping
{
    Undrained,
    Katada1985,
    SimpleShear,
    HollowTorsion,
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
internal sealed record SpecimenPlan(Settings Table, int Layer, double Diameter, double Height, Mapping Mapping)
{
    /// <summary>Of a hollow cylinder; otherwise 0.</summary>
    public double InnerDiameter { get; init; }

    /// <summary>The radius at which a torsion rig's travel and load are measured.</summary>
    public double LeverArm { get; init; }

    public bool IsTriaxial => Mapping is Mapping.Undrained or Mapping.Katada1985;
}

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

    /// <summary>Empty for a test that is just the earthquake.</summary>
    public required IReadOnlyList<StagePlan> Stages { get; init; }

    /// <summary>How often a slow stage is updated and recorded, in s of wall time.</summary>
    public required double StageInterval { get; init; }

    /// <summary>The cyclic test that takes the earthquake's place, or null.</summary>
    public CyclicPlan? Cyclic => Stages.Select(stage => stage.Cyclic).FirstOrDefault(plan => plan is not null);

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
            specimens.Add(ReadSpecimen(table, layer));
        }
        Settings test = root.Table("test");
        return new TestPlan(specimens)
        {
            TimeScale = test.Number("time_scale", 1, Bounds.Between(0.01, 10_000)),
            Compensation = test.Choice<CompensationMethod>("compensation", CompensationMethod.LookAhead),
            MaxError = test.Number("max_error", 0.05, Bounds.Fraction()),
            SlipBudget = test.OptionalNumber("slip_budget_s", Bounds.Between(0, 1e6)),
            Cpu = test.OptionalInteger("cpu", 0, 1023),
            Stages = StagePlan.ReadAll(root, specimens),
            StageInterval = test.Number("stage_interval_s", 0.1, Bounds.Between(0.001, 10)),
        };
    }

    private static SpecimenPlan ReadSpecimen(Settings table, int layer)
    {
        Bounds size = Bounds.Between(10, 2000, "It is in mm.");
        var plan = new SpecimenPlan(table, layer, table.Number("diameter_mm", size) / 1000, table.Number("height_mm", size) / 1000,
            table.Choice<Mapping>("mapping", Mapping.Undrained));
        return plan.Mapping != Mapping.HollowTorsion ? plan : plan with
        {
            InnerDiameter = table.Number("inner_diameter_mm",
                Bounds.Between(0, 950 * plan.Diameter, "It must be less than diameter_mm.")) / 1000,
            LeverArm = table.Number("lever_arm_mm", Bounds.Between(1, 1e4)) / 1000,
        };
    }
}
