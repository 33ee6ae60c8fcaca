using HybridController.Formats.Toml;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Formats.Cases;

/// <summary>A checked case for the time-domain column, on-line or offline.</summary>
/// <param name="Title">The case's title, or its file's name.</param>
/// <param name="Site">With each layer's own soil.</param>
/// <param name="Motion">Cut and scaled, at the record's step.</param>
/// <param name="Input">Outcrop or within.</param>
/// <param name="TimeStep">Of the column, in s.</param>
/// <param name="Test">What the on-line test adds.</param>
internal sealed record ColumnCase(string Title, Site Site, Motion Motion, MotionPlace Input, double TimeStep, TestPlan Test)
{
    private const long MostSteps = 50_000_000;

    /// <summary>The site of the on-line test: each specimen's layer is one cell whose stress comes from outside.</summary>
    public Site LiveSite => WithSpecimens(Site, Test);

    public static string TitleOf(Settings root) => root.OptionalText("title") ?? Path.GetFileNameWithoutExtension(root.File.Path);

    /// <summary>Reads a whole case; <paramref name="live"/> checks it for the on-line test.</summary>
    public static ColumnCase Read(Settings root, bool live, Notices notices)
    {
        string title = TitleOf(root);
        var source = new MotionSource(root);
        Site site = SiteReader.Read(root);
        Settings analysis = root.Table("analysis");
        analysis.Word("method", "time-domain", "time-domain");
        double? given = analysis.OptionalNumber("time_step_s", Bounds.Between(1e-6, 0.1));
        TestPlan test = TestPlan.Read(root, site);
        root.RejectUnknown();

        if (source.Place == MotionPlace.Surface)
            throw source.Table.Error("at", "the time-domain column is driven from its base", "Set at = \"outcrop\" or \"within\".");
        if (source.Place == MotionPlace.Outcrop && site.Base is null)
        {
            throw root.Error("site", "an outcrop motion needs a base",
                "Add [site.base] with vs_m_s and density_kg_m3, or set at = \"within\" in [motion].");
        }
        if (live)
            CheckSpecimens(root, site, test);
        Site solved = live ? WithSpecimens(site, test) : site;
        double step = given ?? ColumnMesh.AutomaticStep(solved);
        CheckMesh(root, solved, step);
        Motion motion = source.Load(notices);
        if (motion.Duration / step > MostSteps)
        {
            throw analysis.Error("time_step_s",
                $"{motion.Duration:G6} s at steps of {step:G3} s is more than the limit of {MostSteps:N0} steps",
                "Shorten the motion with duration_s, or allow a longer step by merging very thin layers.");
        }
        return new ColumnCase(title, site, motion, source.Place, step, test);
    }

    private static Site WithSpecimens(Site site, TestPlan test) => site with
    {
        Layers =
        [
            .. site.Layers.Select((layer, index) =>
                test.Specimens.Any(specimen => specimen.Layer == index) ? layer with { Soil = new SpecimenSoil(), Cells = 1 } : layer),
        ],
    };

    private static void CheckSpecimens(Settings root, Site site, TestPlan test)
    {
        if (test.Specimens.Count == 0)
        {
            throw root.Error("specimens", "the case has no specimen",
                "Add [[specimens]] with layer, rig, diameter_mm and height_mm, or use `hybridctl solve`.");
        }
        foreach (SpecimenPlan specimen in test.Specimens)
        {
            SiteReader.RequireConfinement(site, specimen.Layer, specimen.Table, "layer");
            if (site.Layers[specimen.Layer].Cells > 1)
            {
                throw root.Table("site").Tables("layers")[specimen.Layer].Error("cells",
                    "a specimen's layer is one cell, as one specimen has one strain", "Set cells = 1.");
            }
        }
    }

    private static void CheckMesh(Settings root, Site site, double step)
    {
        Layer worst = site.Layers.MinBy(layer => ColumnMesh.StableStep(site, layer))!;
        double stable = ColumnMesh.StableStep(site, worst);
        if (step > stable)
        {
            double digit = Math.Pow(10, Math.Floor(Math.Log10(stable)) - 2);
            string otherwise = worst.Cells > 1 ? ", or give the layer fewer cells" : "";
            throw root.Table("analysis").Error("time_step_s",
                $"time_step_s = {step} is unstable: a wave crosses a cell of layer \"{worst.Name}\" in less time",
                $"Set time_step_s to at most {Math.Floor(stable / digit) * digit:G3}{otherwise}.");
        }
        long cells = site.Layers.Sum(layer => (long)ColumnMesh.Cells(site, layer, step));
        if (cells > SiteReader.MostCells)
        {
            throw root.Error("site", $"{cells:N0} cells are more than the limit of {SiteReader.MostCells:N0}",
                "Give the thickest layers fewer cells.");
        }
    }
}
