using System.CommandLine;
using HybridController.Formats;
using HybridController.Formats.Analyses;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;
using HybridController.Replay;

namespace HybridController.Cli.Commands;

internal static class SolveCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("CASE") { Description = "The case file." };
        Option<string> output = ResultCommand.OutOption();
        return new ResultCommand("solve", "Solve a case offline, by its [analysis] method.") { file, output }.Does((parsed, notices) =>
        {
            string path = parsed.GetRequiredValue(file), folder = parsed.GetValue(output) ?? OutputFolder.Fresh(path);
            RefuseFolderOfTest(folder);
            return TimeDomainAnalysis.Solve(SettingsFile.Load(path).Root, folder, notices).In(folder);
        });
    }

    // An offline history beside a session would pass for the test's own.
    private static void RefuseFolderOfTest(string folder)
    {
        if (File.Exists(Path.Combine(folder, RecordedTest.SessionName)))
            throw new InputException(folder, 0, "the folder holds the results of an on-line test", "Name another with --out.");
    }
}
