namespace HybridController.Support;

/// <summary>A case of three layers on a short generated motion, with a sand specimen in a simulated rig.</summary>
public sealed record SmallCase
{
    public const string IdealRig = """
        [device]
        kind = "simulated"

        [simulation]
        adc_bits = 24
        dac_bits = 24

        """;

    /// <summary>Of the earthquake, in s.</summary>
    public double Duration { get; init; } = 1;

    public double TimeStep { get; init; } = 0.001;

    /// <summary>Of the motion's response spectrum, in m/s2.</summary>
    public double Plateau { get; init; } = 4;

    /// <summary>The rig file. Lines added to <see cref="IdealRig"/> go into its [simulation].</summary>
    public string Rig { get; init; } = IdealRig;

    /// <summary>The lines of [test]. By default a busy machine does not stop a paced test.</summary>
    public string Test { get; init; } = "slip_budget_s = 1000";

    public string Text => $$"""
        title = "Small case"

        [motion]
        synthetic = { seed = 7, duration_s = {{Math.Max(2, Duration)}}, plateau_m_s2 = {{Plateau}} }
        duration_s = {{Duration}}

        [site]
        water_table_m = 2

        [[site.layers]]
        name = "fill"
        thickness_m = 5
        vs_m_s = 140
        density_kg_m3 = 1800
        damping = 0.02
        soil = { model = "bilinear", yield_strain = 0.001, hardening = 0.4 }

        [[site.layers]]
        name = "sand"
        thickness_m = 2
        vs_m_s = 150
        density_kg_m3 = 1900
        cells = 1
        soil = { model = "multi-spring", friction_deg = 36, phase_transformation_deg = 28, w1 = 5, p1 = 0.5, p2 = 1, c1 = 1 }

        [[site.layers]]
        name = "clay"
        thickness_m = 6
        vs_m_s = 220
        unit_weight_kn_m3 = 19

        [site.base]
        vs_m_s = 400
        density_kg_m3 = 2000

        [analysis]
        time_step_s = {{TimeStep}}

        [[specimens]]
        layer = "sand"
        rig = "rig.toml"
        diameter_mm = 50
        height_mm = 100

        [test]
        {{Test}}

        """;

    /// <summary>Writes case.toml, with any replacements in its text, and rig.toml. Returns the path of the case.</summary>
    public string Write(Scratch scratch, params (string Old, string New)[] edits)
    {
        scratch.Write("rig.toml", Rig);
        return scratch.Write("case.toml", edits.Aggregate(Text, (text, edit) => text.Contains(edit.Old)
            ? text.Replace(edit.Old, edit.New) : throw new ArgumentException($"The case has no '{edit.Old}'.")));
    }

    /// <summary>The first line of a file that holds some text, counted from 1.</summary>
    public static int LineOf(string path, string text) => Array.FindIndex(File.ReadAllLines(path), line => line.Contains(text)) + 1;
}
