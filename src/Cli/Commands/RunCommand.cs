using System.CommandLine;
using HybridController.Controller.Loop;
using HybridController.Formats.Results;
using HybridController.Replay;

namespace HybridController.Cli.Commands;

internal static class RunCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("CASE") { Description = "The case file." };
        Option<string> output = ResultCommand.OutOption();
        var unpaced = new Option<bool>("--unpaced") { Description = "Run a simulated rig as fast as it goes. Results are identical." };
        Option<bool> arm = Arming.Option();
        return new ResultCommand("run", "Run an on-line test and record it.") { file, output, unpaced, arm }.Does((parsed, notices) =>
        {
            string path = parsed.GetRequiredValue(file), folder = parsed.GetValue(output) ?? OutputFolder.Fresh(path);
            using PreparedTest test = PreparedTest.Load(path, notices);
            using TestControl control = new TestControl().CatchSignals();
            var run = new TestRun(test, control, notices)
            {
                Paced = !parsed.GetValue(unpaced),
                ShowStatus = true,
                ConfirmArming = Arming.Confirm(parsed.GetValue(arm)),
            };
            return RecordedTest.Run(run, folder, notices).In(folder);
        });
    }
}
