using System.Text.Json;
using System.Text.Json.Nodes;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;

namespace HybridController.Formats.Cases;

/// <summary>Passes on the doubts about a motion that is itself the result of a site analysis or of an on-line test.</summary>
internal static class SourceVerdict
{
    public static void Check(Settings motion, Notices notices)
    {
        if (!Path.GetFileName(motion.PathOf("file")).Equals("history.csv", StringComparison.OrdinalIgnoreCase))
            return;
        string path = Path.Combine(Path.GetDirectoryName(motion.PathOf("file")) ?? "", Summary.FileName);
        if (motion.File.Scope?.Contains(path) == false || !File.Exists(path))
            return;
        try
        {
            JsonNode? summary = JsonNode.Parse(File.ReadAllText(path));
            if ((bool?)summary?["trustworthy"] == false)
            {
                string doubts = string.Join(' ', summary!["doubts"] as JsonArray ?? []);
                notices.Warn($"The motion comes from a result that is not trustworthy. {doubts}".TrimEnd());
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or ArgumentException or IOException
            or UnauthorizedAccessException)
        {
            notices.Warn($"The {Summary.FileName} beside the motion cannot be read, so its result may not be trustworthy.");
        }
    }
}
