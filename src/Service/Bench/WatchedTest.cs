using System.Diagnostics;
using HybridController.Controller.Safety;
using HybridController.Formats;
using HybridController.Formats.Toml;
using HybridController.Replay;
using HybridController.Service.Api;
using Serilog;

namespace HybridController.Service.Bench;

/// <summary>
/// The test on the bench, as its folder shows it. All that it knows comes from there, so a service that was restarted sees the same.
/// It is not safe for several threads.
/// </summary>
/// <param name="folder">The test's.</param>
/// <param name="caseName">Its case, within the data folder.</param>
/// <param name="log">The service's.</param>
/// <param name="child">The loop's process, if this service started it.</param>
internal sealed class WatchedTest(TestFolder folder, string caseName, ILogger log, Process? child = null) : IDisposable
{
    private const int TicksAtATime = 20_000;

    private readonly List<TestCommand> _sent = folder.Sent();
    private SessionFollower? _follower;
    private long _lastHeard = Stopwatch.GetTimestamp();
    private Task? _outputs;
    private string? _death;
    private bool? _trustworthy;

    public TestFolder Folder => folder;

    public string CaseName => caseName;

    /// <summary>Whether the loop's process has gone and the outputs, if there can be any, have been made.</summary>
    public bool IsOver { get; private set; }

    /// <summary>Whether the loop has recorded every command that was sent.</summary>
    public bool IsUpToDate => _follower?.Session is { } session && (session.Ending is not null
        || (session.Events.Count >= _sent.Count && !_sent.Contains(TestCommand.Stop)));

    public bool HasBegun => _follower is not null;

    public TestState State =>
        _follower?.Session.Ending is { } ending ? ending.Faulted ? TestState.Faulted : TestState.Finished
        : _death is not null ? TestState.Faulted
        // A stop counts once the loop says that the rig is safe.
        : _sent.Where(command => command != TestCommand.Stop).Aggregate(TestState.Armed, (state, command) => state.After(command) ?? state);

    public bool IsLive => State is not (TestState.Finished or TestState.Faulted);

    public Status Status => new(Spelling.Hyphenated(State), folder.Id, caseName, _follower?.Session.Ending?.Reason ?? _death, _trustworthy,
        !IsLive && !IsOver, IsLive ? Stopwatch.GetElapsedTime(_lastHeard).TotalSeconds : null, _follower?.Progress());

    public Trace? Trace => _follower?.Trace;

    public void Send(TestCommand command, string source)
    {
        try
        {
            folder.Send(Spelling.Hyphenated(command), source);
        }
        catch (IOException fault)
        {
            throw new RefusedException(507, $"The command could not be written ({fault.Message.TrimEnd('.')}). A full disk stops the test by itself.");
        }
        _sent.Add(command);
    }

    /// <summary>Reads what is new. True if there is more at once.</summary>
    public bool Poll()
    {
        if (IsOver)
            return false;
        // Looked at first: what a process wrote before it went is then sure to be read below.
        bool alive = child is { HasExited: false } || folder.IsOwned;
        _follower ??= SessionFollower.TryOpen(folder.Session);
        int ticks = _follower?.Read(TicksAtATime) ?? 0;
        if (ticks > 0)
            _lastHeard = Stopwatch.GetTimestamp();
        if (!alive && ticks < TicksAtATime)
            Conclude();
        return ticks == TicksAtATime;
    }

    public void Dispose()
    {
        _follower?.Dispose();
        child?.Dispose();
    }

    private void Conclude()
    {
        if (_outputs is null)
        {
            _follower?.Trace.CloseRun();
            if (_follower?.Session.Ending is null)
                _death = folder.LastError() ?? "the loop's process died; the session is kept up to that moment. Check the rig before you reset";
            log.Write(State == TestState.Faulted ? Serilog.Events.LogEventLevel.Error : Serilog.Events.LogEventLevel.Information,
                "Test {Session} is {State}: {Reason}", folder.Id, State, Status.Reason);
            _outputs = _follower is null || DataFolder.SummaryOf(folder) is not null ? Task.CompletedTask : Task.Run(MakeOutputs);
        }
        if (_outputs.IsCompleted)
            (IsOver, _trustworthy) = (true, (bool?)DataFolder.SummaryOf(folder)?["trustworthy"] ?? false);
    }

    private void MakeOutputs()
    {
        try
        {
            new SessionExport(folder.Session, new Notices()).WriteTo(folder.Folder);
        }
        catch (Exception fault) when (fault is IOException or InputException or UnauthorizedAccessException)
        {
            log.Error("The outputs of {Session} could not be made: {Cause}", folder.Id, fault.Message);
        }
    }
}
