namespace HybridController.Formats.Toml;

/// <summary>A parsed value and its line: a double, string, bool, <see cref="List{T}"/> of entries or <see cref="EntryTable"/>.</summary>
internal sealed record Entry(object Value, int Line);

/// <summary>Entries by key, in the order of the file.</summary>
internal sealed class EntryTable() : OrderedDictionary<string, Entry>(StringComparer.Ordinal);
