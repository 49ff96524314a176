using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Tables.Folders;

/// <summary>How one file of two folders compares.</summary>
internal enum FileState
{
    Same,
    Differs,
    Missing,
    Extra,

    /// <summary>It cannot be read, or its tolerance is vacuous.</summary>
    Refused,
}

/// <summary>One file of two folders, compared. It keeps the verdict and not the tables, so that a folder need not fit in memory.</summary>
/// <param name="Path">Its path within the folders.</param>
/// <param name="State">The verdict.</param>
/// <param name="Summary">The outcome in a line.</param>
internal sealed record FileComparison(string Path, FileState State, string Summary)
{
    public long Compared { get; init; }

    /// <summary>Whether words were compared.</summary>
    public bool HasText { get; init; }

    public double ShareUsed { get; init; }

    public IReadOnlyList<string> NotCompared { get; init; } = [];

    public IReadOnlyList<string> Caveats { get; init; } = [];

    /// <summary>The names of columns, among those in the options, that the file has.</summary>
    public IReadOnlyList<string> NamesUsed { get; init; } = [];

    /// <summary>Compares a file as a table if the expected one is a table of numbers, else as a text, and else byte by byte.</summary>
    public static FileComparison Of(string path, string expected, string actual, CompareOptions options, ReadOptions reading)
    {
        try
        {
            if (new FileInfo(expected).Length + new FileInfo(actual).Length == 0)
                return new(path, FileState.Same, "Both are empty.");
            ReadOptions[] ways = reading.AsText
                ? [reading]
                : [reading, reading with { Block = null }, new ReadOptions { AsText = true, Skip = reading.Skip }];
            foreach (var way in ways.Distinct())
            {
                if (TryRead(expected, way) is { } table && (way.AsText || HasNumbers(table)))
                    return OfTables(path, table, actual, way, options);
            }

            return OfBytes(path, expected, actual);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return new(path, FileState.Refused, error.Message);
        }
    }

    private static Table? TryRead(string path, ReadOptions way)
    {
        try
        {
            return TableFile.Read(path, way);
        }
        catch (InputException) when (way.AsText || !IsNamedAsArrays(path))
        {
            return null;
        }
    }

    /// <summary>A file of arrays that cannot be read is refused with its cause, and not passed on to be compared as bytes.</summary>
    private static bool IsNamedAsArrays(string path) =>
        System.IO.Path.GetExtension(Gzip.InnerName(path)).ToUpperInvariant()
            is ".NPY" or ".NPZ" or ".H5" or ".HDF5" or ".NC" or ".NC4" or ".VTK" or ".VTU" or ".VTP" or ".VTI" or ".VTR" or ".VTS";

    private static bool HasNumbers(Table table) =>
        table.Origin.Arrays is not null || table.Columns.Any(column => column.Values.Any(value => !double.IsNaN(value)));

    private static FileComparison OfTables(string path, Table expected, string actualFile, ReadOptions way, CompareOptions options)
    {
        Table actual;
        try
        {
            actual = TableFile.Read(actualFile, way);
        }
        catch (InputException error)
        {
            return new(path, FileState.Differs, error.Message) { NamesUsed = [.. options.ColumnNames] };
        }

        bool IsKnown(string name) => expected.Under(name).Count + actual.Under(name).Count > 0
            || (options.Ignore.Contains(name) && (expected.IsBookkeeping(name) || actual.IsBookkeeping(name)));
        var used = way.AsText ? [] : options.ColumnNames.Where(IsKnown).ToList();
        var comparison = TableComparison.Of(expected, actual, Only(used, options) with { SpanTol = way.AsText ? 0 : options.SpanTol });
        return new(path, comparison.Matches ? FileState.Same : FileState.Differs, comparison.Summary)
        {
            Compared = comparison.Compared,
            HasText = way.AsText,
            ShareUsed = comparison.ShareUsed,
            NotCompared = comparison.NotCompared,
            Caveats = [.. comparison.Caveats],
            NamesUsed = used,
        };
    }

    /// <summary>The options without those for columns that this file lacks.</summary>
    private static CompareOptions Only(List<string> names, CompareOptions options)
    {
        Dictionary<string, double> Kept(IReadOnlyDictionary<string, double> byColumn) =>
            byColumn.Where(entry => names.Contains(entry.Key)).ToDictionary();
        return options with
        {
            ColumnRtol = Kept(options.ColumnRtol),
            ColumnAtol = Kept(options.ColumnAtol),
            ColumnSpanTol = Kept(options.ColumnSpanTol),
            Sigma = options.Sigma.Where(entry => names.Contains(entry.Key) && names.Contains(entry.Value)).ToDictionary(),
            Ignore = [.. options.Ignore.Intersect(names)],
            Pairing = options.Pairing.Names.All(names.Contains) ? options.Pairing : Pairing.ByPosition,
        };
    }

    private static FileComparison OfBytes(string path, string expected, string actual)
    {
        static byte[] Hash(string file)
        {
            using var stream = File.OpenRead(file);
            return System.Security.Cryptography.SHA256.HashData(stream);
        }

        return Hash(expected).AsSpan().SequenceEqual(Hash(actual))
            ? new(path, FileState.Same, "The bytes are the same.")
            : new(path, FileState.Differs, "The bytes differ, and this is neither a table nor a text. To leave it out, use --exclude.");
    }
}
