namespace HybridController.Support;

public static class Compare
{
    /// <summary>RMS of the difference over RMS of the reference, on the samples that both have.</summary>
    public static double RmsError(IReadOnlyList<double> actual, IReadOnlyList<double> reference)
    {
        double error = 0, size = 0;
        for (int i = 0; i < Math.Min(actual.Count, reference.Count); i++)
        {
            error += (actual[i] - reference[i]) * (actual[i] - reference[i]);
            size += reference[i] * reference[i];
        }
        return Math.Sqrt(error / size);
    }

    /// <summary>One column of a comma-separated file with a header row.</summary>
    public static double[] Column(string path, string name)
    {
        string[] lines = File.ReadAllLines(path);
        int index = Array.IndexOf(lines[0].Split(','), name);
        if (index < 0)
            throw new ArgumentException($"{path} has no column {name}: {lines[0]}");
        return [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[index]))];
    }
}
