using System.Text.RegularExpressions;
using HybridController.Formats.Text;

namespace HybridController.Formats.Motions;

/// <summary>
/// The California Strong Motion Instrumentation Program's V2, and its digital V1: channels one after another, of which the acceleration
/// blocks are read.
/// </summary>
internal sealed partial class CsmipFormat : MotionFormat
{
    public override string Name => "csmip";

    public override bool Recognises(TextLines lines) => Title().IsMatch(lines[0]);

    public override IReadOnlyList<RecordedChannel> Read(TextLines lines, MotionRequest request, Notices notices)
    {
        List<RecordedChannel> channels = [];
        (string? name, (double, double)? peak) = (null, null);
        for (int i = 0; i < lines.Count; i++)
        {
            if (!HasWords(lines[i]))
                continue;
            string line = lines[i].ToString();
            name ??= Orientation().Match(line) is { Success: true } named ? named.Groups[1].Value : null;
            peak ??= FortranFields.Stated(Peak().Match(line).Groups[1].ValueSpan);
            if (Block().Match(line) is not { Success: true } block)
                continue;
            int first = i + 1, end = first, width = FortranFields.Whole(Width().Match(line).Groups[1].ValueSpan) ?? 10;
            while (end < lines.Count && !HasWords(lines[end]))
                end++;
            double? count = FortranFields.Whole(block.Groups["count"].ValueSpan);
            MotionUnit? unit = MotionUnit.Parse(Unit().Match(line).Groups[1].Value);
            channels.Add(new RecordedChannel(name ?? $"{channels.Count + 1}", () =>
                FortranFields.Read(lines, first, end, width, count ?? double.MaxValue))
            {
                Unit = unit,
                TimeStep = FortranFields.Stated(block.Groups["step"].ValueSpan)?.Value
                    ?? 1 / FortranFields.Stated(block.Groups["rate"].ValueSpan)?.Value,
                StatedCount = count,
                StatedPeak = unit == MotionUnit.Gal ? peak : null,
            });
            (name, peak) = (null, null);
        }
        return channels.Count > 0 ? channels
            : throw lines.Error(0, "this CSMIP file has no block of evenly spaced acceleration", "Use the record's corrected (V2) file.");
    }

    // An exponent's E and D are the only letters among numbers.
    private static bool HasWords(ReadOnlySpan<char> line) =>
        line.ContainsAnyInRange('f', 'z') || line.ContainsAnyInRange('F', 'Z') || line.Contains('&');

    [GeneratedRegex(@"^\s*(un)?corrected accelerogram", RegexOptions.IgnoreCase)]
    private static partial Regex Title();

    [GeneratedRegex(@"\bchan\s+\d+:\s*(\w+)", RegexOptions.IgnoreCase)]
    private static partial Regex Orientation();

    [GeneratedRegex(@"peak acceleration\s*=\s*(\S+)\s+cm", RegexOptions.IgnoreCase)]
    private static partial Regex Peak();

    [GeneratedRegex(@"^\s*(?<count>\d+)\s+(points of accel\w* data equally spaced at\s*(?<step>[\d.]+)"
        + @"|accelerogram points at\s*(?<rate>[\d.]+))", RegexOptions.IgnoreCase)]
    private static partial Regex Block();

    [GeneratedRegex(@"(?:units:|units of|, in)\s*([a-z][a-z/2]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();

    [GeneratedRegex(@"\(\s*\d+[fe](\d+)", RegexOptions.IgnoreCase)]
    private static partial Regex Width();
}
