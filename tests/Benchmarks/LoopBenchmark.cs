using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using HybridController.Support;

namespace HybridController.Benchmarks;

/// <summary>
/// The real program on a simulated servo with look-ahead, paced. It needs Linux, and an otherwise idle machine to mean anything.
/// </summary>
internal sealed class LoopBenchmark : Benchmark
{
    private const string SecondSpecimen = "[[specimens]]\nlayer = 'clay'\nrig = 'rig.toml'\ndiameter_mm = 50\nheight_mm = 100";

    public override string Name => "loop";

    public override string Description => "[SECONDS] Allocation, compute time, lateness against cyclictest, 10 kHz and memory of `run`.";

    public override void Run(string[] arguments)
    {
        double seconds = arguments.Length > 0 ? double.Parse(arguments[0]) : 10;
        // The two take turns: at the same time they would delay each other.
        double? before = Cyclictest(seconds / 2);
        (JsonNode timing, _) = Measure(seconds, 0.001);
        double? after = Cyclictest(seconds / 2);
        Print("1 kHz: bytes allocated while armed", (double)timing["allocated_bytes"], 0);
        Print("1 kHz: garbage collections", (double)timing["gc_collections"], 0);
        Print("1 kHz: compute p99, us", (double)timing["compute_p99_us"], 50);
        Print("1 kHz: lateness p99, us", (double)timing["lateness_p99_us"], 1.5 * (before + after) / 2);
        Console.WriteLine(before is null || after is null ? "  cyclictest (package rt-tests) is missing, or is not permitted to run."
            : $"  The target is 1.5 times the mean of cyclictest's p99: {before} us before and {after} us after.");

        foreach ((string name, JsonNode other) in new[]
        {
            ("30 ms of lag", Measure(seconds, 0.001, Rehearse.Servo.Replace("0.004", "0.015").Replace("= 40", "= 15")).Timing),
            ("two specimens", Measure(seconds, 0.001, specimens: SecondSpecimen).Timing),
        })
        {
            Print($"1 kHz, {name}: compute p99, us", (double)other["compute_p99_us"], 50);
            Print($"1 kHz, {name}: bytes allocated", (double)other["allocated_bytes"], 0);
        }

        (JsonNode fast, double shortMemory) = Measure(seconds / 2, 0.0001);
        (JsonNode longer, double longMemory) = Measure(5 * seconds, 0.0001);
        Print("10 kHz: wall time over earthquake time", (double)longer["wall_s"] / (5 * seconds), 1.01);
        Print("10 kHz: share of deadlines missed", (double)longer["missed_deadlines"] / (5 * seconds / 0.0001), null);
        Print("10 kHz: compute p99, us", (double)longer["compute_p99_us"], 50);
        Print("10 kHz: bytes allocated while armed", (double)fast["allocated_bytes"] + (double)longer["allocated_bytes"], 0);
        Print($"Resident while armed, {seconds / 2} s, MB", shortMemory, null);
        Print($"Resident while armed, {5 * seconds} s, MB", longMemory, 1.1 * shortMemory);
    }

    private static void Print(string name, double value, double? most) => Console.WriteLine(
        $"{name,-44}{value,10:G4}{(most is null ? "" : $"   target at most {most:G4}: {(value <= most ? "met" : "MISSED")}")}");

    private static (JsonNode Timing, double Megabytes) Measure(double seconds, double step, string rig = Rehearse.Servo,
        string specimens = "")
    {
        using var scratch = new Scratch();
        var small = new SmallCase { Duration = seconds, TimeStep = step, Plateau = 2.5, Rig = rig };
        string path = (small with { Test = $"{small.Test}\n{specimens}" }).Write(scratch);
        using var program = new Hybridctl(["run", path, "--json", "--out", scratch.Folder]);
        using Process process = Process.GetProcessById(program.Id);
        long resident = 0;
        // A sample counts if it was taken before the first output file appeared, and so before the export began.
        for (long sample = 0; !program.HasExited && !File.Exists(scratch.PathOf("history.csv")); Thread.Sleep(250))
        {
            resident = Math.Max(resident, sample);
            process.Refresh();
            sample = process.WorkingSet64;
        }
        Exited exited = program.Wait();
        if (exited.Code > 1)
            throw new InvalidOperationException($"The test did not complete: {exited}");
        return (exited.Json["timing"], resident / 1e6);
    }

    /// <summary>The 99th percentile in us at 1 kHz, at the loop's priority where that is permitted.</summary>
    private static double? Cyclictest(double seconds)
    {
        const int Bins = 20_000;
        int loops = (int)(1000 * seconds);
        string[] common = ["-q", "-i", "1000", "-l", $"{loops}", "-h", $"{Bins}"];
        foreach (string[] policy in new string[][] { ["-m", "-p", "49"], ["--policy=other"] })
        {
            if (OutputOf("cyclictest", [.. common, .. policy]) is not { } histogram)
                continue;
            long seen = 0;
            foreach (string line in histogram.Split('\n').Where(line => line.Length > 0 && char.IsDigit(line[0])))
            {
                string[] bin = line.Split();
                seen += long.Parse(bin[1]);
                if (seen >= 0.99 * loops)
                    return double.Parse(bin[0]);
            }
            return Bins;
        }
        return null;
    }

    private static string OutputOf(string program, string[] arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true });
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? output : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
