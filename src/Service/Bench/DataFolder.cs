using System.Text.Json;
using System.Text.Json.Nodes;
using HybridController.Controller.Loop;
using HybridController.Formats;
using HybridController.Formats.Cases;
using HybridController.Formats.Results;
using HybridController.Formats.Toml;
using HybridController.Service.Api;

namespace HybridController.Service.Bench;

/// <summary>The cases and sessions that the service can see. Every name from a request becomes a path here, and stays inside.</summary>
internal sealed class DataFolder(string folder)
{
    private const int MostCases = 1000;

    public FolderScope Scope { get; } = new(folder);

    public string Sessions => Path.Combine(Scope.Root, "sessions");

    public string Logs => Path.Combine(Scope.Root, "logs");

    public static JsonNode? SummaryOf(TestFolder test)
    {
        try
        {
            return JsonNode.Parse(File.ReadAllBytes(Path.Combine(test.Folder, Summary.FileName))) as JsonObject;
        }
        catch (Exception fault) when (fault is IOException or JsonException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public string CasePath(string? name)
    {
        if (string.IsNullOrEmpty(name))
            throw new RefusedException(400, "Name a case: {\"case\": \"my-test.toml\"}. GET /api/cases lists them.");
        string path = Path.Combine(Scope.Root, name);
        if (!Scope.Contains(path) || !name.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
            throw new RefusedException(400, "A case is a .toml file inside the data folder.");
        return File.Exists(path) ? Path.GetFullPath(path) : throw new RefusedException(404, $"There is no case {name} in the data folder.");
    }

    public PreparedTest Prepare(string? name, Notices notices) => PreparedTest.Of(SettingsFile.Load(CasePath(name), Scope).Root, notices);

    /// <summary>The files that describe an on-line test, and those that cannot be read.</summary>
    public List<CaseEntry> Cases()
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 4, MatchCasing = MatchCasing.CaseInsensitive };
        return [.. Directory.EnumerateFiles(Scope.Root, "*.toml", options).Take(MostCases).Where(Scope.Contains).Order(StringComparer.Ordinal)
            .Select(Describe).OfType<CaseEntry>()];
    }

    public TestFolder NewTest(string casePath) => new(Directory.CreateDirectory(OutputFolder.Fresh(casePath, Sessions)).FullName);

    /// <summary>Newest first.</summary>
    public IEnumerable<TestFolder> Tests() => new DirectoryInfo(Sessions).EnumerateDirectories().Select(entry => new TestFolder(entry.FullName))
        .Where(test => Scope.Contains(test.Session) && File.Exists(test.Session)).OrderByDescending(test => File.GetLastWriteTimeUtc(test.Session));

    public TestFolder Test(string id) =>
        IsName(id) && new TestFolder(Path.Combine(Sessions, id)) is var test && Scope.Contains(test.Session) && File.Exists(test.Session)
            ? test : throw new RefusedException(404, "There is no such session. GET /api/sessions lists them.");

    public List<SessionFile> FilesOf(TestFolder test) =>
    [
        .. new DirectoryInfo(test.Folder).EnumerateFiles().Where(file => file.Extension is not (".lock" or ".tmp") && Scope.Contains(file.FullName))
            .Select(file => new SessionFile(file.Name, file.Length)).OrderBy(file => file.Name, StringComparer.Ordinal),
    ];

    private static bool IsName(string name) => name is not ("" or "." or "..") && name.AsSpan().IndexOfAny('/', '\\', '\0') < 0;

    private CaseEntry? Describe(string path)
    {
        string name = Path.GetRelativePath(Scope.Root, path).Replace('\\', '/');
        try
        {
            Settings root = SettingsFile.Load(path, Scope).Root;
            return root.Has("specimens") ? new CaseEntry(name, ColumnCase.TitleOf(root), null) : null;
        }
        catch (InputException fault)
        {
            return new CaseEntry(name, null, fault.Message);
        }
    }
}
