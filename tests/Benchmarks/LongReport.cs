using System.Diagnostics;
using HybridController.Formats.Reports;
using HybridController.Formats.Results;
using HybridController.Solvers.Ground;
using HybridController.Solvers.Soils;
using HybridController.Solvers.Waves;

namespace HybridController.Benchmarks;

internal sealed class LongReport : Benchmark
{
    public override string Name => "long-report";

    public override string Description => "CSV files and report of an hour at 1 kHz. Run it alone: memory is the process's peak.";

    public override void Run(string[] arguments)
    {
        const int steps = 3_600_000;
        var soil = new BilinearSoil(0.001, 0.4);
        Layer[] layers = [new("fill", 6, 140, 1800) { Soil = soil }, new("sand", 3, 150, 1900), new("clay", 6, 220, 1900) { Soil = soil }];
        var column = new SoilColumn(new Site(layers, new HalfSpace(400, 2000)), MotionPlace.Outcrop, 0.001);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("hybridctl-");
        try
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            var wall = Stopwatch.StartNew();
            using var outputs = new ColumnOutputs(folder.FullName, column);
            for (int i = 0; i < steps; i++)
            {
                column.Step(2 * Math.Sin(i * 0.011) * Math.Sin(i * 0.0003));
                outputs.Add();
            }
            outputs.Finish();
            var report = new Report("An hour of shaking", "");
            outputs.AddTo(report);
            string path = Path.Combine(folder.FullName, Report.FileName);
            report.Write(path);
            using var process = Process.GetCurrentProcess();
            Console.WriteLine($"{steps} steps: {wall.Elapsed.TotalSeconds:0.0} s (target 30), "
                + $"{(Environment.CpuUsage.TotalTime - before).TotalSeconds:0.0} s of CPU, "
                + $"peak memory {process.PeakWorkingSet64 / 1e6:0} MB (target 300), report {new FileInfo(path).Length / 1e6:0.0} MB");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
