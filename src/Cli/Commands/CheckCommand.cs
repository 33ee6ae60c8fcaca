using System.CommandLine;
using HybridController.Controller.Loop;
using HybridController.Controller.Rehearsal;

namespace HybridController.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("CASE") { Description = "The case file." };
        return new ResultCommand("check", "Validate a case, then rehearse it on a model of its rig.") { file }.Does((parsed, notices) =>
        {
            using PreparedTest test = PreparedTest.Load(parsed.GetRequiredValue(file), notices);
            return new CaseCheck(test).Run(notices);
        });
    }
}
