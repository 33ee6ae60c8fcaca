using System.Reflection;
using HybridController.Benchmarks;

Benchmark[] all =
[
    .. Assembly.GetExecutingAssembly().GetTypes().Where(type => type.IsSubclassOf(typeof(Benchmark)))
        .Select(type => (Benchmark)Activator.CreateInstance(type)).OrderBy(benchmark => benchmark.Name),
];
if (args.Length == 0 || all.FirstOrDefault(benchmark => benchmark.Name == args[0]) is not { } chosen)
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project tests/Benchmarks -- NAME");
    foreach (Benchmark benchmark in all)
        Console.Error.WriteLine($"  {benchmark.Name,-16}{benchmark.Description}");
    return 2;
}
chosen.Run(args[1..]);
return 0;
