using System.Diagnostics;
using System.Text.Json.Nodes;
using HybridController.Formats.Cases;
using HybridController.Formats.Reports;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;
using HybridController.Solvers.Signals;
using HybridController.Solvers.Waves;

namespace HybridController.Formats.Analyses;

/// <summary>The on-line test's column offline, with each layer's own soil.</summary>
internal static class TimeDomainAnalysis
{
    public static Outcome Solve(Settings root, string folder, Notices notices)
    {
        ColumnCase analysis = ColumnCase.Read(root, live: false, notices);
        var column = new SoilColumn(analysis.Site, analysis.Input, analysis.TimeStep);
        var input = new Resampler(analysis.Motion, analysis.TimeStep);
        using var outputs = new ColumnOutputs(OutputFolder.CreateApartFromSessions(folder), column);
        long solving = 0;
        bool finite = true;
        while (finite && column.Steps < input.Count)
        {
            long start = Stopwatch.GetTimestamp();
            column.Step(input.At(column.Steps));
            solving += Stopwatch.GetTimestamp() - start;
            finite = Math.Abs(column.Acceleration(0)) < 1e12;
            outputs.Add();
        }
        outputs.Finish();

        string verdict = finite ? $"Solved {column.Steps:N0} steps on {column.CellCount} cells."
            : $"The solution diverged at {column.Steps * column.TimeStep:G4} s. Give a shorter time_step_s.";
        var summary = new JsonObject
        {
            ["title"] = analysis.Title,
            ["method"] = "time-domain",
            ["converged"] = finite,
            ["solve_s"] = (double)solving / Stopwatch.Frequency,
            ["steps"] = column.Steps,
            ["time_step_s"] = column.TimeStep,
        };
        outputs.AddTo(summary);
        summary["notices"] = Summary.Of(notices);
        Summary.Write(summary, folder);
        Report report = new Report(analysis.Title, "Time-domain site response")
            .Verdict(finite ? VerdictKind.Good : VerdictKind.Doubtful, verdict);
        outputs.AddTo(report.Notices(notices));
        report.Write(Path.Combine(folder, Report.FileName));
        return new Outcome(summary, finite ? ExitCode.Done : ExitCode.NotToBeTrusted,
            $"{verdict} Peak surface acceleration {(double?)summary["surface"]!["peak_acceleration_m_s2"]:G4} m/s2.");
    }
}
