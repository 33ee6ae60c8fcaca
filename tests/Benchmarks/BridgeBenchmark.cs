using System.Diagnostics;
using HybridController.Controller.Devices;
using HybridController.Controller.Devices.Bridge;
using HybridController.Support;
using HybridController.Support.Bridge;

namespace HybridController.Benchmarks;

internal sealed class BridgeBenchmark : Benchmark
{
    public override string Name => "bridge";

    public override string Description => "A step's write and read through the host driver, a pseudo-terminal and the firmware in simavr.";

    public override void Run(string[] arguments)
    {
        using var bench = new BridgeBench(new SmallCase().Text);
        using BridgeDevice device = bench.CreateDevice();
        device.Open();
        int[] inputs = new int[RigChannels.SensorCount], outputs = [32768, 0, 0];
        var times = new double[20_000];
        bool working = device.TryArm(outputs);
        long allocated = 0;
        for (int i = -1000; working && i < times.Length; i++)
        {
            allocated = i == 0 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
            outputs[0] = 32768 + (i & 15);
            long start = Stopwatch.GetTimestamp();
            working = device.TryWrite(outputs) && device.TryRead(inputs);
            times[Math.Max(0, i)] = Stopwatch.GetElapsedTime(start).TotalMilliseconds;
        }
        allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        if (!working)
            throw new InvalidOperationException(device.Fault);
        Array.Sort(times);
        Console.WriteLine($"exchange: median {times[times.Length / 2]:F3} ms (target 0.15), 99th percentile {times[times.Length * 99 / 100]:F3} ms");
        Console.WriteLine($"allocated in {times.Length} exchanges: {allocated} bytes (target 0)");
        long cycles = 0;
        bench.With(uno =>
        {
            cycles = -uno.Wires.Cycles;
            uno.Exchange(BridgeProtocol.Encode([0x12, .. BitConverter.GetBytes((ushort)(2 * times.Length + 3000)), 0, 128], new byte[64]));
            cycles += uno.Wires.Cycles;
        });
        Console.WriteLine($"a read of four inputs, by the emulated board's clock: {cycles / (1000.0 * EmulatedUno.CyclesPerMicrosecond):F2} ms");
    }
}
