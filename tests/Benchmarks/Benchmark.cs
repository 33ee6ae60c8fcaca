using System.Diagnostics;

namespace HybridController.Benchmarks;

/// <summary>A named measurement. Each subclass is found by reflection and prints its figures beside their targets.</summary>
internal abstract class Benchmark
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    public abstract void Run(string[] arguments);

    /// <summary>The median wall time of an action in milliseconds, after one run to warm it.</summary>
    protected static double MedianMilliseconds(Action action, int runs = 15)
    {
        action();
        var times = new double[runs];
        for (int i = 0; i < runs; i++)
        {
            long start = Stopwatch.GetTimestamp();
            action();
            times[i] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
        Array.Sort(times);
        return times[runs / 2];
    }
}
