using EquationFree.Reporting.Formats;
using EquationFree.Verification;

namespace EquationFree.Reporting;

/// <summary>A folder that holds one report at a time, and perhaps files that are not ours. Those are never lost.</summary>
internal sealed class ReportFolder
{
    public const string Html = "report.html", Markdown = "report.md", JUnit = "junit.xml", Results = "results.json";
    public const string Trace = "trace.csv";
    public const string Figures = "figures", Tables = "tables";

    private static readonly string[] Documents = [Html, Markdown, JUnit, Results];

    private ReportFolder(string root) => Root = root;

    public string Root { get; }

    /// <summary>Creates the folder if need be, and makes sure that a report can be written there.</summary>
    public static ReportFolder Open(string root)
    {
        if (string.IsNullOrWhiteSpace(root))
            throw new InputException("The name of the output folder is empty.");
        var folder = new ReportFolder(root);
        string[] folders = [root, folder.PathOf(Figures), folder.PathOf(Tables)];
        if (folders.FirstOrDefault(File.Exists) is { } file)
            throw new InputException($"{file}: is a file, but the report needs a folder of that name.");
        if (Documents.Select(folder.PathOf).FirstOrDefault(Directory.Exists) is { } directory)
            throw new InputException($"{directory}: is a folder, but the report needs a file of that name.");
        folder.Guarded(() =>
        {
            Directory.CreateDirectory(root);
            foreach (var existing in folders.Where(Directory.Exists))
                File.Create(Draft(Path.Combine(existing, "probe")), 1, FileOptions.DeleteOnClose).Dispose();
        });
        return folder;
    }

    public string PathOf(string file) => Path.Combine(Root, file);

    /// <summary>
    /// Puts the files in place of the previous report. All are written before the first is renamed, and a rename that fails takes the
    /// others back. So a full disk, a cancellation or a table that another program holds open leaves the previous report whole.
    /// </summary>
    /// <returns>The new names of whatever was in the way and was not ours.</returns>
    public IReadOnlyList<string> Replace(Dictionary<string, byte[]> files, CancellationToken cancellation)
    {
        var drafts = files.Keys.ToDictionary(file => file, file => Draft(PathOf(file)));
        List<string> setAside = [];
        try
        {
            Guarded(() =>
            {
                foreach (var (file, draft) in drafts)
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
                    File.WriteAllBytes(draft, files[file]);
                }

                cancellation.ThrowIfCancellationRequested();
                setAside = Exchange(drafts, files);
            });
        }
        finally
        {
            foreach (var draft in drafts.Values.Where(File.Exists))
                File.Delete(draft);
        }

        return setAside;
    }

    private static string Draft(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".eqfree-{Guid.NewGuid():N}.tmp");

    private static string FreeName(string path) =>
        Enumerable.Range(1, int.MaxValue).Select(copy => Invariant($"{path}.{copy}.bak")).First(name => !Path.Exists(name));

    // Windows renames a read-only file, but does not delete it.
    private static void Delete(string path)
    {
        if (OperatingSystem.IsWindows())
            File.SetAttributes(path, FileAttributes.Normal);
        File.Delete(path);
    }

    private static bool IsInTheWay(string path, byte[] content) =>
        Directory.Exists(path) || (File.Exists(path) && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content));

    // The list is in a file that anyone may edit, so only names that a report could have written count.
    private static bool IsReportFile(string file) => Documents.Contains(file) || file == Trace
        || (file.Split('/', '\\') is [var folder, var name] && (folder, Path.GetExtension(name)) is (Figures, ".png") or (Tables, ".csv"));

    private List<string> PreviousFiles() => File.Exists(PathOf(Results))
        ? [.. ResultsJson.Files(File.ReadAllText(PathOf(Results))).Where(file => IsReportFile(file) && File.Exists(PathOf(file)))]
        : [];

    private List<string> Exchange(Dictionary<string, string> drafts, Dictionary<string, byte[]> files)
    {
        var ours = PreviousFiles();
        List<string> setAside = [], retired = [];
        using var renames = new Renames();

        // The list of our files changes last, so that it still names the old ones if the process is killed.
        foreach (var file in ours.Except(files.Keys).Concat(files.Keys.OrderBy(file => file == Results)))
        {
            var path = PathOf(file);
            try
            {
                if (!ours.Contains(file) && IsInTheWay(path, files[file]))
                    setAside.Add(MoveAway(path, FreeName(path)));
                else if (File.Exists(path))
                    retired.Add(MoveAway(path, Draft(path)));
                if (drafts.TryGetValue(file, out var draft))
                    renames.Move(draft, path);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new InputException(
                    $"{path}: cannot be replaced, so the previous report is unchanged. If a program such as Excel has it open, " +
                    $"close it and run again. The system says: {error.Message}", error);
            }
        }

        renames.Keep();
        retired.ForEach(Delete);
        return setAside;

        string MoveAway(string path, string name)
        {
            renames.Move(path, name);
            return name;
        }
    }

    private void Guarded(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            var cause = error switch
            {
                UnauthorizedAccessException => "permission denied.",
                DirectoryNotFoundException or FileNotFoundException => "no folder can be made at that path.",
                _ => error.Message,
            };
            throw new InputException($"{Root}: the report cannot be written there: {cause}", error);
        }
    }
}
