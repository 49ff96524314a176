using System.Diagnostics;
using System.Text;
using System.Text.Json;
using EquationFree.Bursts;

namespace EquationFree.Simulators.External;

/// <summary>
/// A file of workers' replies that grows a line at a time. The first line is a JSON object with the format and the simulator's settings;
/// each other is a key, a space and a reply. Thread-safe, and locked against other processes.
/// </summary>
internal sealed class Journal : IDisposable
{
    private const int Format = 1;
    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    private readonly FileStream file;
    private readonly Dictionary<string, (long Offset, int Length)> places = [];
    private readonly Stopwatch sinceSync = Stopwatch.StartNew();
    private readonly Lock gate = new();

    /// <param name="path">The file.</param>
    /// <param name="settings">Whatever decides a reply apart from its request, by name.</param>
    /// <param name="resume">Whether to go on with the file. Otherwise its content is put aside, as PATH.previous.</param>
    /// <exception cref="InvalidDataException">The file is to be resumed, but is no journal of these settings.</exception>
    /// <exception cref="IOException">It cannot be written, or another run has it open.</exception>
    public Journal(string path, IReadOnlyDictionary<string, string> settings, bool resume)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        file = Open(path);
        try
        {
            if (resume)
            {
                Load(settings);
            }
            else if (file.Length > 0)
            {
                file.Dispose();
                File.Move(path, path + ".previous", overwrite: true);
                file = Open(path);
            }

            if (file.Length == 0)
                file.Write([.. JsonSerializer.SerializeToUtf8Bytes(new Header(Format, settings), Json), (byte)'\n']);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>How many replies it holds.</summary>
    public int Count => places.Count;

    /// <summary>The reply that was recorded under the key; null if there is none, or if it is damaged.</summary>
    public Reply? Find(string key)
    {
        lock (gate)
        {
            if (!places.TryGetValue(key, out var place))
                return null;
            var line = new byte[place.Length];
            RandomAccess.Read(file.SafeFileHandle, line, place.Offset);
            return Reply.Read(line);
        }
    }

    /// <summary>Hands the line to the system at once, so that it survives a kill, and to the disk at most once a second.</summary>
    public void Append(string key, Reply reply)
    {
        lock (gate)
        {
            try
            {
                file.Write([.. Encoding.ASCII.GetBytes(key), (byte)' ', .. reply.Line, (byte)'\n']);
                places[key] = (file.Position - reply.Line.Length - 1, reply.Line.Length);
                if (sinceSync.Elapsed.TotalSeconds < 1)
                    return;
                file.Flush(flushToDisk: true);
                sinceSync.Restart();
            }
            catch (IOException error)
            {
                throw new SimulatorException($"{file.Name}: the journal cannot be written: {error.Message}", error);
            }
        }
    }

    public void Dispose() => file.Dispose();

    private static FileStream Open(string path) => new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    private static void Check(byte[] firstLine, IReadOnlyDictionary<string, string> settings)
    {
        Header? header;
        try
        {
            header = JsonSerializer.Deserialize<Header>(firstLine, Json);
        }
        catch (JsonException)
        {
            header = null;
        }

        if (header?.Format > Format)
            throw new InvalidDataException(Invariant($"it has format {header.Format}, from a later release of eqfree"));
        if (header is not { Format: Format, Settings: { } recorded })
            throw new InvalidDataException("it is not a journal of bursts");
        foreach (var name in settings.Keys.Union(recorded.Keys))
        {
            var (then, now) = (recorded.GetValueOrDefault(name, "absent"), settings.GetValueOrDefault(name, "absent"));
            if (then != now)
                throw new InvalidDataException($"it comes from different simulator settings: {name} was {then} and is now {now}");
        }
    }

    private void Load(IReadOnlyDictionary<string, string> settings)
    {
        var lines = new LineReader(file, LineReader.Limit + 1024);
        if (lines.Read() is { } header)
            Check(header, settings);
        while (lines.Read() is { } line)
        {
            if (Array.IndexOf(line, (byte)' ') is > 0 and var space)
                places[Encoding.ASCII.GetString(line, 0, space)] = (lines.Offset + space + 1, line.Length - space - 1);
        }

        // A kill may have torn the last line.
        file.SetLength(lines.Position);
        file.Seek(0, SeekOrigin.End);
    }

    private sealed record Header(int Format, IReadOnlyDictionary<string, string>? Settings);
}
