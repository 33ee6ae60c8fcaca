namespace HybridController.Controller.Recording;

/// <summary>
/// The kinds of block in a session; docs/session-format.md gives their payloads. A reader skips kinds that it does not know.
/// </summary>
internal static class SessionBlock
{
    public const byte Header = 1, Motion = 2, Ticks = 3, Event = 4, Monitors = 5, Ending = 6, Identification = 7, StageResults = 8;
}
