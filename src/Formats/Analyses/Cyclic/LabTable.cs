using System.Text.RegularExpressions;
using HybridController.Formats.Text;
using HybridController.Formats.Toml;

namespace HybridController.Formats.Analyses.Cyclic;

/// <summary>Reads a cyclic test from a lab's table, finding its columns by their names or by the user's <c>ROLE=NAME*FACTOR</c>.</summary>
/// <param name="mappings">From --column.</param>
/// <param name="effectiveStress">From --effective-stress, in kPa.</param>
internal sealed partial class LabTable(IReadOnlyList<string> mappings, double? effectiveStress)
{
    // Each role's usual headings in order of preference, in lower case and without units, brackets or spaces.
    private static readonly OrderedDictionary<string, string[]> Roles = new()
    {
        ["deviator"] = ["q", "deviator", "deviatorstress", "deviatoricstress", "sigmad", "σd", "軸差応力", "偏差応力"],
        ["shear_stress"] = ["tau", "τ", "shearstress", "せん断応力"],
        ["axial_strain"] = ["eps1", "epsa", "ea", "e1", "εa", "ε1", "epsilon1", "epsilona", "axialstrain", "軸ひずみ", "strain"],
        ["shear_strain"] = ["gamma", "γ", "shearstrain", "せん断ひずみ"],
        ["radial_effective_stress"] = ["sigma3'", "s'r", "sigmar'", "σ3'", "σ'3", "σr'", "σ'r", "effectiveconfiningstress",
            "radialeffectivestress"],
        ["mean_effective_stress"] = ["p'", "meaneffectivestress", "effectivemeanstress", "peff", "平均有効応力"],
        ["pore_pressure"] = ["u", "pore", "porepressure", "porewaterpressure", "pwp", "du", "δu", "excessporepressure", "間隙水圧", "過剰間隙水圧"],
        ["cell_pressure"] = ["sigma3", "sr", "σ3", "σr", "cell", "cellpressure", "confiningpressure", "セル圧", "側圧"],
    };

    public CyclicRecord Read(string path, Notices notices)
    {
        Table table = Table.Read(path, notices);
        double[]? Column(string role) => Find(path, table, role, notices);
        double[]? deviator = Column("deviator"), stress = deviator is null ? Column("shear_stress")
            : Array.ConvertAll(deviator, q => q / 2);
        double[]? strain = (deviator is null ? null : Column("axial_strain"))
            ?? Column("shear_strain")?.Select(shear => shear / 1.5).ToArray();
        if (stress is null || strain is null)
            throw Unmapped(path, table, stress is null ? "deviator" : deviator is null ? "shear_strain" : "axial_strain");

        // The effective stress that the pore pressure takes away: the radial one, so that the ratio is the standard's.
        double[]? pore = Column("pore_pressure"), cell = Column("cell_pressure"), mean = Column("mean_effective_stress");
        double[]? radial = Column("radial_effective_stress") ?? mean?.Select((p, i) => p - (deviator?[i] ?? 0) / 3).ToArray();
        double initial = effectiveStress * 1000 ?? (radial?[0] ?? cell?[0] - pore?[0]) + (deviator?[0] ?? 0) / 3
            ?? throw new InputException(path, 0, "no column gives the initial effective stress",
                "Give it in kPa with --effective-stress, or map one with --column.");
        if (!(initial > 100))
            throw new InputException(path, table.LineOf(0), $"the initial effective stress is {initial / 1000:G3} kPa",
                "Give the right one with --effective-stress.");
        double[] ratio = radial?.Select(value => (radial[0] - value) / initial).ToArray()
            ?? pore?.Select((value, i) => (value - pore[0] - (cell?[i] - cell?[0] ?? 0)) / initial).ToArray() ?? [];

        var record = new CyclicRecord(Path.GetFileName(path), strain, stress, ratio, initial, IsTriaxial: deviator is not null)
        {
            Facts =
            [
                .. new[] { ("Cell pressure", cell?[0]), ("Pore pressure at the start", pore?[0]) }.Where(fact => fact.Item2 is not null)
                    .Select(fact => (fact.Item1, $"{fact.Item2 / 1000:F1} kPa")),
            ],
        };
        return record.Evaluation.HalfCycles > 0 ? record
            : throw new InputException(path, 0, "neither the stress nor the strain ever reverses",
                "Check that this is a cyclic test, and the columns.");
    }

    private static (string Name, string Unit) Split(TableColumn column)
    {
        string label = $"{column.Name}({column.Unit})";
        return (Decoration().Replace(UnitIn().Replace(label, "").Replace('′', '\'').Replace('’', '\''), "").ToLowerInvariant(),
            UnitIn().Match(label).Groups[1].Value.ToLowerInvariant());
    }

    private static InputException Unmapped(string path, Table table, string role) => new(path, 0,
        $"no column is recognised as {role}; the columns are {string.Join(", ", table.Columns.Take(40).Select(Label))}",
        $"Map it with --column {role}=NAME, adding *FACTOR to turn its values into kPa or a fraction. The roles are "
            + $"{string.Join(", ", Roles.Keys)}.");

    private static string Label(TableColumn column) => column.Name.Length > 0 ? column.Name : $"{column.Position + 1}";

    private static double? Given(string mapping, string factor) => factor.Length == 0 ? null
        : Numeral.TryParse(factor, out double value) && value != 0 ? value
        : throw new InputException("--column", 0, $"the factor in {mapping} is not a number", "Write it as ROLE=NAME*0.01.");

    private double[]? Find(string path, Table table, string role, Notices notices)
    {
        (TableColumn? column, double? factor) = Mapped(path, table, role) ??
            (Roles[role].Select(name => table.Columns.FirstOrDefault(candidate => Split(candidate).Name == name)).FirstOrDefault(found =>
                found is not null), null);
        if (column is null)
            return null;
        double[] values = table.Values(column);
        bool isStrain = role.EndsWith("strain", StringComparison.Ordinal);
        factor ??= Split(column).Unit switch
        {
            "%" when isStrain => 0.01,
            "-" when isStrain => 1,
            "kpa" or "kn/m2" when !isStrain => 1,
            "mpa" when !isStrain => 1000,
            "pa" when !isStrain => 0.001,
            "kgf/cm2" when !isStrain => 98.0665,
            _ => null,
        };
        if (factor is null)
        {
            // No test reaches a strain of a half, so larger values can only be per cent.
            factor = isStrain && values.Max(Math.Abs) > 0.5 ? 0.01 : 1;
            notices.Warn($"{path}: {Label(column)} has no known unit, and is read as "
                + $"{(!isStrain ? "kPa" : factor == 1 ? "a fraction" : "per cent")}. "
                + $"If it is not, give --column {role}={Label(column)}*FACTOR.");
        }
        return Array.ConvertAll(values, value => value * factor.Value * (isStrain ? 1 : 1000));
    }

    private (TableColumn?, double?)? Mapped(string path, Table table, string role)
    {
        foreach (string mapping in mappings)
        {
            Match match = MappingForm().Match(mapping);
            (string given, string name) = (match.Groups[1].Value, match.Groups[2].Value.Trim());
            if (!Roles.ContainsKey(given))
                throw new InputException("--column", 0, $"{mapping} is not ROLE=NAME",
                    $"Did you mean {Spelling.Nearest(given, Roles.Keys)}? The roles are {string.Join(", ", Roles.Keys)}.");
            if (given == role)
            {
                return (table.Columns.FirstOrDefault(column =>
                    Label(column).Equals(name, StringComparison.OrdinalIgnoreCase) || $"{column.Position + 1}" == name)
                    ?? throw Unmapped(path, table, role), Given(mapping, match.Groups[3].Value));
            }
        }
        // Shear columns that the user has mapped take the place of triaxial ones that merely look right.
        return role == "deviator" && mappings.Any(mapping => mapping.StartsWith("shear_stress=", StringComparison.Ordinal))
            ? (null, null) : null;
    }

    [GeneratedRegex(@"[(\[]\s*(%|-|[kM]?Pa|kN/m2|kgf/cm2)\s*[)\]]", RegexOptions.IgnoreCase)]
    private static partial Regex UnitIn();

    [GeneratedRegex(@"[^\p{L}\p{Nd}']")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^(\w+)=([^*]+)(?:\*(.+))?$")]
    private static partial Regex MappingForm();
}
