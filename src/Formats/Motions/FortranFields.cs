using HybridController.Formats.Text;

namespace HybridController.Formats.Motions;

/// <summary>Blocks of numbers in Fortran's fixed fields, which run into each other when they are full.</summary>
internal static class FortranFields
{
    /// <summary>
    /// Reads lines from <paramref name="first"/> until it has <paramref name="most"/> numbers or reaches <paramref name="end"/>.
    /// </summary>
    /// <param name="lines">The file.</param>
    /// <param name="first">The first line.</param>
    /// <param name="end">The line after the last.</param>
    /// <param name="width">Of a field. It is needed only where no space or sign parts two numbers.</param>
    /// <param name="most">Numbers past this many are padding.</param>
    public static double[] Read(TextLines lines, int first, int end, int width, double most = double.MaxValue)
    {
        List<double> values = [];
        for (int i = first; i < Math.Min(end, lines.Count) && values.Count < most; i++)
        {
            int before = values.Count;
            ReadOnlySpan<char> line = lines[i].TrimEnd();
            if (TryWords(line, values))
                continue;
            values.RemoveRange(before, values.Count - before);
            for (int at = 0; at < line.Length; at += Math.Max(1, width))
            {
                ReadOnlySpan<char> field = line.Slice(at, Math.Min(Math.Max(1, width), line.Length - at)).Trim();
                values.Add(line.Length % Math.Max(1, width) == 0 && width > 1 && Numeral.TryParse(field, out double value) ? value
                    : throw lines.Error(i, $"{TextLines.Quote(line)} is not a row of numbers", "Correct it, or fetch the file again."));
            }
        }
        return [.. values[..(int)Math.Min(values.Count, most)]];
    }

    /// <summary>A header's number, with the size of its last digit.</summary>
    public static (double Value, double Resolution)? Stated(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (!Numeral.TryParse(text, out double value))
            return null;
        int letter = text.IndexOfAny("eEdD"), digits = letter < 0 ? text.Length : letter, point = text[..digits].IndexOf('.');
        double exponent = letter >= 0 && Numeral.TryParse(text[(letter + 1)..], out double given) ? given : 0;
        return (value, Math.Pow(10, exponent - (point < 0 ? 0 : digits - point - 1)));
    }

    /// <summary>A header's count or field width; null if it is none.</summary>
    public static int? Whole(ReadOnlySpan<char> text) => int.TryParse(text, out int value) && value >= 0 ? value : null;

    private static bool TryWords(ReadOnlySpan<char> line, List<double> values)
    {
        while (Numeral.TakeWord(ref line) is { IsEmpty: false } word)
        {
            if (!Numeral.TryParse(word, out double value))
                return false;
            values.Add(value);
        }
        return true;
    }
}
