using System.CommandLine;
using HybridController.Cli.Commands;
using HybridController.Formats.Results;

var root = new RootCommand("On-line (hybrid) soil tests and seismic ground analysis.")
{
    RunCommand.Create(),
    CheckCommand.Create(),
    ReplayCommand.Create(),
    SolveCommand.Create(),
    ServeCommand.Create(),
    ServeCommand.CreateLoop(),
};
ParseResult parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
{
    string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
    Console.Error.WriteLine($"error: {string.Join(' ', parsed.Errors.Select(error => error.Message))} See `hybridctl {command}--help`.");
    return (int)ExitCode.BadInput;
}
return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
