using HybridController.Formats.Analyses.SiteResponse;
using HybridController.Formats.Cases;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;

namespace HybridController.Formats.Analyses;

/// <summary>
/// An offline method on one case. Its constructor reads every key that the method knows and opens no other file, so that a misspelt
/// key is reported before anything that it causes.
/// </summary>
internal abstract class Analysis
{
    /// <summary>The default, which is also the on-line test's column.</summary>
    public const string TimeDomain = "time-domain";

    private static readonly OrderedDictionary<string, Func<Settings, Analysis>> Methods = new()
    {
        [TimeDomain] = root => new TimeDomainAnalysis(root),
        ["cumulative-damage"] = root => new Liquefaction.DamageAnalysis(root),
        ["element-test"] = root => new Liquefaction.ElementAnalysis(root),
        ["frequency-domain"] = root => new FrequencyDomainAnalysis(root),
        ["yield-spectrum"] = root => new YieldSpectrum.YieldSpectrumAnalysis(root),
        ["foundation"] = root => new Foundation.FoundationAnalysis(root),
        ["irregular-ground"] = root => new IrregularGround.SectionAnalysis(root),
    };

    /// <summary>The analysis that a case's <c>[analysis] method</c> names.</summary>
    public static Analysis Read(Settings root) => Methods[MethodOf(root)](root);

    public static string MethodOf(Settings root) => root.Table("analysis").Word("method", TimeDomain, [.. Methods.Keys]);

    /// <summary>Reads, checks and solves a case. <paramref name="progress"/> takes the share that is done.</summary>
    public static Outcome Solve(Settings root, string folder, Notices notices, Action<double>? progress = null)
    {
        if (MethodOf(root) == "frequency-domain")
            SiteResponseWarmUp.Start();
        Analysis analysis = Read(root);
        var job = new SolveJob(ColumnCase.TitleOf(root), MethodOf(root), folder, notices, progress ?? (_ => { }));
        root.RejectUnknown();
        return analysis.Solve(job);
    }

    protected abstract Outcome Solve(SolveJob job);
}
