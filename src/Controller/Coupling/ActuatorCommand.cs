using HybridController.Formats.Rigs;

namespace HybridController.Controller.Coupling;

/// <summary>
/// Turns a position into the actuator's count. A velocity-commanded motor gets the speed that reaches the position in one tick, so
/// that the sum of its commands stands for a position and all else can treat it like a servo. No command slews faster than the
/// speed limit, or than a count a tick if that is more.
/// </summary>
internal sealed class ActuatorCommand(Calibration output, bool velocity, double tick, double speedLimit)
{
    /// <summary>The count that the last command gave.</summary>
    public int Count { get; private set; }

    /// <summary>The position that the counts so far stand for, in m.</summary>
    public double Position { get; private set; }

    /// <summary>The smallest change of <see cref="Position"/>, in m.</summary>
    public double Resolution => output.Resolution * (velocity ? tick : 1);

    /// <summary>The count that keeps the ram where it is.</summary>
    public int HoldingCount => velocity ? output.NearestCount(0) : Count;

    public bool IsVelocity => velocity;

    /// <summary>Starts from where the ram is.</summary>
    public void TakeOver(double position)
    {
        Count = output.NearestCount(velocity ? 0 : position);
        Position = velocity ? position : output.Value(Count);
    }

    public void MoveTo(double position)
    {
        double reach = Math.Max(1, Math.Floor(speedLimit * tick / Resolution));
        int wanted = output.NearestCount(velocity ? (position - Position) / tick : position), from = HoldingCount;
        Count = (int)Math.Clamp(wanted, from - reach, from + reach);
        Position = velocity ? Position + output.Value(Count) * tick : output.Value(Count);
    }
}
