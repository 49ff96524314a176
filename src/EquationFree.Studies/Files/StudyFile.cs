using System.Text;
using EquationFree.Bursts;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Sections;
using EquationFree.Studies.Toml;
using EquationFree.Studies.Workers;
using EquationFree.Verification;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Files;

/// <summary>A study read from a TOML file. It owns the worker processes that running the study starts.</summary>
/// <remarks>Loading starts nothing. Running the study runs the commands that the file names.</remarks>
public sealed class StudyFile : IDisposable
{
    private const int MaxBytes = 1 << 20;

    private WorkerSimulator? workers;

    private StudyFile(string path, StudyFileOptions options) =>
        Study = new StudyReader(new TomlTree(path).Parse(ReadText(path)), section => Connect(section, options), options.Output).Read();

    /// <summary>The file's claims, and those that every study gets: completeness, the audit and the goldens.</summary>
    public Study Study { get; }

    /// <summary>Reads and checks a study file.</summary>
    /// <exception cref="InputException">The file is wrong, or names a program that is missing. The message gives the line.</exception>
    public static StudyFile Load(string path, StudyFileOptions? options = null)
    {
        options ??= new StudyFileOptions();
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Workers, 1);
        return options is { Resume: true, Journal: null }
            ? throw new ArgumentException("There is no journal to resume.", nameof(options))
            : new StudyFile(path, options);
    }

    /// <summary>Ends the workers.</summary>
    public void Dispose() => workers?.Dispose();

    private static string ReadText(string path)
    {
        try
        {
            using var file = Directory.Exists(path) ? throw new IOException("it is a folder.") : File.OpenRead(path);
            var bytes = new byte[MaxBytes + 1];
            var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= MaxBytes ? Decode(path, bytes[..length]) : throw new IOException("it is larger than the limit of 1 MiB.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = error is FileNotFoundException or DirectoryNotFoundException ? "there is no such file." : error.Message;
            throw new InputException($"{path}: cannot be read: {cause}", error);
        }
    }

    private static string Decode(string path, byte[] bytes)
    {
        // A byte-order mark decides. Without one, UTF-16 shows by the zero halves of its letters.
        var unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        var text = reader.ReadToEnd().Replace("\r\n", "\n").Replace('\r', '\n');
        var cause = reader.CurrentEncoding is UTF8Encoding && System.Text.Unicode.Utf8.IsValid(bytes)
            ? "the character U+FFFD marks text that an earlier conversion has lost; type it again"
            : "this is not UTF-8; save the file as UTF-8";
        return text.IndexOf('\uFFFD') is >= 0 and var place
            ? throw new InputException(Invariant($"{path}, line {text.AsSpan(0, place).Count('\n') + 1}: {cause}"))
            : text;
    }

    private ISimulator Connect(SimulatorSection section, StudyFileOptions options)
    {
        if (section.Command is null && string.IsNullOrWhiteSpace(options.Launcher))
            return new TrafficSimulator();
        workers = new WorkerSimulator(section, options);
        return workers;
    }
}
