using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Verification.Tables.Folders;

/// <summary>Two folders, compared file by file, subfolders included.</summary>
internal sealed class FolderComparison
{
    /// <summary>Linux follows 40 links in a path, and beyond that a folder that links to itself would look like a file.</summary>
    private const int MostLevels = 32;

    private static readonly EnumerationOptions Everything = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    private readonly bool isOfTexts;

    /// <exception cref="InputException">A folder cannot be listed, or an option is wrong or names a column that no file has.</exception>
    public FolderComparison(string expected, string actual, CompareOptions options, ReadOptions reading, FileFilter filter)
    {
        reading.Check();
        var (left, right) = (List(expected), List(actual));
        var paths = left.Union(right).Order(StringComparer.Ordinal).ToLookup(filter.Admits);
        (Excluded, isOfTexts) = ([.. paths[false]], reading.AsText);
        Files =
        [
            .. paths[true].Select(path =>
                !right.Contains(path) ? new FileComparison(path, FileState.Missing, "It is only in the expected folder.")
                : !left.Contains(path) ? new FileComparison(path, FileState.Extra, "It is only in the actual folder.")
                : FileComparison.Of(path, Path.Combine(expected, path), Path.Combine(actual, path), options, reading)),
        ];
        if (Matches && options.ColumnNames.Except(Files.SelectMany(file => file.NamesUsed)).FirstOrDefault() is { } unused)
            throw new InputException($"No table in these folders has a column {Wording.Quote(unused)}.");
    }

    public IReadOnlyList<FileComparison> Files { get; }

    /// <summary>The files that the filter left out.</summary>
    public IReadOnlyList<string> Excluded { get; }

    public long Compared => Files.Sum(file => file.Compared);

    public double ShareUsed => Files.Select(file => file.ShareUsed).DefaultIfEmpty().Max();

    public bool Matches => HasCompared && Files.All(file => file.State == FileState.Same);

    /// <summary>Whether all that stands against a pass is a file that could not be judged.</summary>
    public bool IsUndecided => Files.Any(file => file.State == FileState.Refused)
        && Files.All(file => file.State is FileState.Same or FileState.Refused);

    /// <summary>The excluded files, and what was left out of each of the others.</summary>
    public IEnumerable<string> NotCompared =>
        Excluded.Concat(Files.SelectMany(file => file.NotCompared.Select(what => $"{file.Path}: {what}")));

    /// <summary>The outcome in a line.</summary>
    public string Summary
    {
        get
        {
            var (files, values) = (Wording.Count(Files.Count, "file"), Wording.Count(Compared, "value"));
            var faults = Files.Where(file => file.State != FileState.Same).CountBy(file => file.State).OrderBy(count => count.Key)
                .Select(count => Invariant($"{count.Value} {Word(count.Key)}")).ToList();
            return Matches ? Invariant($"Same: {files} with {values} compared, using at most {ShareUsed:g3} of the tolerance.")
                : faults.Count == 0 ? $"Nothing was compared: there are no numbers in {files}."
                : $"{(IsUndecided ? "The folders could not be compared" : "The folders differ")}: of {files}, {string.Join(", ", faults)}.";
        }
    }

    private bool HasCompared => Compared > 0 || (isOfTexts && Files.Any(file => file.HasText));

    public static string Word(FileState state) => state == FileState.Differs ? "different" : state.ToString().ToLowerInvariant();

    /// <summary>A line for each file that fails or was not compared in full, and last the summary.</summary>
    public override string ToString() => string.Join('\n',
    [
        .. from file in Files
           where file.State != FileState.Same || file.Caveats.Count > 0
           orderby file.State != FileState.Same
           let detail = file.State == FileState.Same ? string.Join(' ', file.Caveats) : file.Summary
           select $"{Word(file.State),-9}  {file.Path.ReplaceLineEndings(" ")}: {detail}",
        .. Excluded.Count == 0 ? [] : new[] { $"Not compared: {Wording.List(Excluded.Select(Wording.Quote))}." },
        Summary,
    ]);

    private static HashSet<string> List(string folder)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(File.Exists(folder)
                ? $"{folder}: this is a file, but the other is a folder. Give two files or two folders."
                : $"{folder}: there is no such folder.");
        }

        var files = new HashSet<string>();
        var entries = 0;
        Visit(new DirectoryInfo(folder), "", depth: 0);
        return files;

        void Visit(DirectoryInfo directory, string prefix, int depth)
        {
            foreach (var entry in directory.EnumerateFileSystemInfos("*", Everything))
            {
                entries++;
                if (entries > Limits.Files || depth > MostLevels)
                {
                    throw new InputException(Invariant(
                        $"{folder}: it passes the limit of {Limits.Files:n0} files or {MostLevels} levels, or links in a circle."));
                }

                if (entry is DirectoryInfo inner)
                    Visit(inner, $"{prefix}{entry.Name}/", depth + 1);
                else
                    files.Add(prefix + entry.Name);
            }
        }
    }
}
