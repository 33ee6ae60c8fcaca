using HybridController.Controller.Devices.Simulated;
using HybridController.Controller.Loop;
using HybridController.Controller.Rehearsal;
using HybridController.Formats;

namespace HybridController.Support;

internal static class Rehearse
{
    public const string Servo = "[device]\nkind = \"simulated\"\n[simulation]\ndelay_s = 0.004\nbandwidth_hz = 40\nnoise_counts = 1\n";

    /// <summary>A small case in process, beside the same ground on no rig.</summary>
    public static RehearsalRun Run(SmallCase small, params (string Old, string New)[] edits)
    {
        using var scratch = new Scratch();
        using PreparedTest test = PreparedTest.Load(small.Write(scratch, edits), new Notices());
        return new RehearsalRun(test.Setup, [.. test.Devices.Cast<SimulatedDevice>()]);
    }
}
