using System.CommandLine;
using HybridController.Formats.Analyses;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;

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
            return Analysis.Solve(SettingsFile.Load(path).Root, folder, notices).In(folder);
        });
    }
}
