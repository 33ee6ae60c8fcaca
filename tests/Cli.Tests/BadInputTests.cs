namespace HybridController.Cli.Tests;

[Parallelizable(ParallelScope.All)]
public class BadInputTests
{
    [TestCase("damping = 0.02", "dampng = 0.02", "Did you mean 'damping'?")]
    [TestCase("thickness_m = 6", "thickness_m = -6", "Give a value above 0")]
    [TestCase("synthetic = {", "file = \"absent.EW\" # {", "relative to the file that names it")]
    [TestCase("time_step_s = 0.001", "time_step_s = 0.05", "Set time_step_s to at most")]
    public void AWrongCaseGivesItsLineAndRemedyAndCreatesNothing(string right, string wrong, string remedy)
    {
        using var scratch = new Scratch();
        string path = new SmallCase().Write(scratch, (right, wrong));
        Exited exited = Hybridctl.Run("run", path, "--json", "--out", scratch.PathOf("out"));
        Assert.That((exited.Code, exited.Output), Is.EqualTo((2, "")));
        Assert.That(exited.Error, Does.Contain($"case.toml, line {SmallCase.LineOf(path, wrong)}: ").And.Contain(remedy));
        Assert.That(exited.Error.TrimEnd(), Does.Not.Contain("\n"));
        Assert.That(Path.Exists(scratch.PathOf("out")), Is.False);
    }

    [TestCase("run", "--help")]
    [TestCase("run absent.toml", "absent.toml")]
    [TestCase("replay absent.session", "no such file")]
    [TestCase("replay absent.session --speed 0", "--speed")]
    public void AWrongCommandLineExitsWithTwo(string line, string message)
    {
        Exited exited = Hybridctl.Run(line.Split(' '));
        Assert.That((exited.Code, exited.Output), Is.EqualTo((2, "")));
        Assert.That(exited.Error, Does.Contain(message));
    }
}
