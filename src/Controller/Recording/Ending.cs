using System.Text.Json.Nodes;

namespace HybridController.Controller.Recording;

/// <summary>How a test ended, and what its process did to the heap while the rig was armed.</summary>
internal sealed record Ending(bool Completed, string Reason, int Collections, long AllocatedBytes)
{
    /// <summary>A limit or a fault stopped it, and not a person.</summary>
    public bool Faulted { get; init; }

    public string Status => Completed ? "completed" : "aborted";

    public JsonObject ToJson() => new()
    {
        ["status"] = Status,
        ["reason"] = Reason,
        ["faulted"] = Faulted,
        ["gc_collections"] = Collections,
        ["allocated_bytes"] = AllocatedBytes,
    };

    public static Ending FromJson(JsonNode json) =>
        new((string?)json["status"] == "completed", (string)json["reason"]!, (int)json["gc_collections"]!, (long)json["allocated_bytes"]!)
        {
            Faulted = (bool?)json["faulted"] ?? false,
        };
}
