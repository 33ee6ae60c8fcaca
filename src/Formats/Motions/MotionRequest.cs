namespace HybridController.Formats.Motions;

/// <summary>What the user says about a motion file, for whatever the file leaves open.</summary>
/// <param name="Channel">A channel's name, or its number counted from 1.</param>
/// <param name="Unit">The unit of the file's values, such as g, gal or m/s2.</param>
/// <param name="TimeStep">Seconds between the file's samples.</param>
/// <param name="FromCommandLine">Whether remedies name the command's options, and not the case file's keys.</param>
internal sealed record MotionRequest(string? Channel, string? Unit, double? TimeStep, bool FromCommandLine = false)
{
    public string ChannelOption => FromCommandLine ? "--channel" : "`channel` in [motion]";

    public string UnitOption => FromCommandLine ? "--unit" : "`unit` in [motion]";

    public string TimeStepOption => FromCommandLine ? "--time-step" : "`time_step_s` in [motion]";
}
