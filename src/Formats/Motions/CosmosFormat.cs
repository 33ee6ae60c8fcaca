using System.Text.RegularExpressions;
using HybridController.Formats.Text;

namespace HybridController.Formats.Motions;

/// <summary>COSMOS 1.2: for each channel and quantity a text header, integer and real headers, comments, and the values.</summary>
internal sealed partial class CosmosFormat : MotionFormat
{
    private const double Unknown = -999;

    public override string Name => "cosmos";

    public override bool Recognises(TextLines lines) => Title().IsMatch(lines[0]);

    public override IReadOnlyList<RecordedChannel> Read(TextLines lines, MotionRequest request, Notices notices)
    {
        List<int> starts = [.. Enumerable.Range(0, lines.Count).Where(i =>
            lines[i].Contains('(') && Title().IsMatch(lines[i])), lines.Count];
        RecordedChannel[] all = [.. starts.Zip(starts.Skip(1)).Select((part, i) =>
            ReadChannel(lines, part.First, part.Second, i + 1, notices))];
        RecordedChannel[] accelerations = [.. all.Where(channel => channel.Unit?.Quantity == MotionQuantity.Acceleration)];
        return accelerations.Length > 0 ? accelerations : all;
    }

    private static RecordedChannel ReadChannel(TextLines lines, int start, int end, int number, Notices notices)
    {
        (int at, Match header) = Find(lines, start, end, RealHeader(), "real header");
        double[] reals = FortranFields.Read(lines, at + 1, at + 1 + Math.Min(100, FortranFields.Whole(header.Groups[1].ValueSpan) ?? 0),
            WidthOf(lines[at]));
        double? Real(int place) => place <= reals.Length && reals[place - 1] is not (Unknown or 0) ? reals[place - 1] : null;

        (at, Match data) = Find(lines, at + 1, end, DataHeader(), "line that announces a history's points");
        (int first, int width, double? count) = (at + 1, WidthOf(lines[at]), FortranFields.Whole(data.Groups["count"].ValueSpan));
        int last = first;
        while (last < end && !Ending().IsMatch(lines[last]))
            last++;
        double[] Values() => FortranFields.Read(lines, first, last, width, count ?? double.MaxValue);

        string name = EndingName().Match(lines[last].ToString()) is { Success: true } code ? code.Groups[1].Value
            : Orientation().Match(lines[start + 8].ToString()) is { Success: true } named ? named.Groups[1].Value : $"{number}";
        var channel = new RecordedChannel(name, Values)
        {
            Unit = MotionUnit.Parse(data.Groups["unit"].Value),
            // The first is the history's own, in ms; the second is the recorder's, and stands only where there is no other.
            TimeStep = Real(62) / 1000 ?? Real(34),
            StatedCount = count,
            StatedPeak = Real(64) is { } peak ? (peak, 1e-3) : null,
        };
        if (!data.Groups["unit"].Value.StartsWith("count", StringComparison.OrdinalIgnoreCase))
            return channel;

        // Microvolts a count, volts a g, and the gain between them.
        double perCount = Real(22) * 1e-6 / (Real(42) * (Real(47) ?? 1))
            ?? throw lines.Error(at, "the file holds raw counts, but not their size and the sensor's sensitivity",
                "Use the record's V1 or V2 file.");
        notices.Inform($"{lines.Path} holds raw counts. They were scaled by its header's sensitivity, and their mean was removed.");
        return channel with { Unit = MotionUnit.G, StatedPeak = null, Values = () => Scaled(Values(), perCount) };
    }

    private static double[] Scaled(double[] counts, double perCount)
    {
        double mean = counts.DefaultIfEmpty().Average();
        return Array.ConvertAll(counts, count => (count - mean) * perCount);
    }

    private static (int Line, Match Match) Find(TextLines lines, int first, int end, Regex pattern, string what)
    {
        for (int i = first; i < end; i++)
        {
            if (pattern.IsMatch(lines[i]))
                return (i, pattern.Match(lines[i].ToString()));
        }
        throw lines.Error(Math.Min(first, lines.Count - 1), $"the COSMOS channel has no {what}", "Use the record's V1 or V2 file, whole.");
    }

    private static int WidthOf(ReadOnlySpan<char> line) => FortranFields.Whole(Width().Match(line.ToString()).Groups[1].ValueSpan) ?? 0;

    [GeneratedRegex(@"\(Format\s+v\s*0?1\.\d+\s+with", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"^\s*\d+\s+real[- ]header values follow on\s+(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex RealHeader();

    [GeneratedRegex(@"^\s*(?<count>\d+)\s[a-z .]*\b(pts|points)\b.*?units\s*=\s*(?<unit>[^(,]*)", RegexOptions.IgnoreCase)]
    private static partial Regex DataHeader();

    [GeneratedRegex(@"format\s*=\s*\(\s*\d*[a-z]+(\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Width();

    [GeneratedRegex(@"^\s*(/&|end)", RegexOptions.IgnoreCase)]
    private static partial Regex Ending();

    [GeneratedRegex(@"for Chan\s*([A-Z]{2}[A-Z\d])\b")]
    private static partial Regex EndingName();

    [GeneratedRegex(@"^Sta Cha[^:]*:\s*(?:\d+:\s*)?(\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex Orientation();
}
