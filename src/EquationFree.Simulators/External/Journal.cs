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
    /// <summary>In the first format, each reply is as its worker wrote it. The second may also have <see cref="PackedValues"/>.</summary>
    private const int PlainFormat = 1, PackedFormat = 2;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web);

    private readonly FileStream file;
    private readonly Dictionary<string, (long Offset, int Length)> places = [];
    private readonly Stopwatch sinceSync = Stopwatch.StartNew();
    private readonly Lock gate = new();

    /// <param name="path">The file.</param>
    /// <param name="settings">Whatever decides a reply apart from its request, by name.</param>
    /// <param name="resume">Whether to go on with the file. Otherwise its content is put aside, as PATH.previous.</param>
    /// <param name="pack">Whether a new file packs its values. One that is resumed keeps its format.</param>
    /// <exception cref="InvalidDataException">The file is to be resumed, but is no journal of these settings.</exception>
    /// <exception cref="IOException">It cannot be written, or another run has it open.</exception>
    public Journal(string path, IReadOnlyDictionary<string, string> settings, bool resume, bool pack = false)
    {
        IsPacked = pack;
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

            var header = new Header(IsPacked ? PackedFormat : PlainFormat, settings);
            if (file.Length == 0)
                file.Write([.. JsonSerializer.SerializeToUtf8Bytes(header, Json), (byte)'\n']);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>How many replies it holds.</summary>
    public int Count => places.Count;

    /// <summary>Whether values are to be appended as <see cref="PackedValues"/>.</summary>
    public bool IsPacked { get; private set; }

    /// <summary>The line that was recorded under the key; null if there is none.</summary>
    public byte[]? Find(string key)
    {
        lock (gate)
        {
            if (!places.TryGetValue(key, out var place))
                return null;
            var line = new byte[place.Length];
            RandomAccess.Read(file.SafeFileHandle, line, place.Offset);
            return line;
        }
    }

    /// <summary>Hands the line to the system at once, so that it survives a kill, and to the disk at most once a second.</summary>
    public void Append(string key, byte[] line)
    {
        lock (gate)
        {
            try
            {
                file.Write([.. Encoding.ASCII.GetBytes(key), (byte)' ', .. line, (byte)'\n']);
                places[key] = (file.Position - line.Length - 1, line.Length);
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

    private static int CheckedFormat(byte[] firstLine, IReadOnlyDictionary<string, string> settings)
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

        if (header?.Format > PackedFormat)
            throw new InvalidDataException(Invariant($"it has format {header.Format}, from a later release of eqfree"));
        if (header is not { Format: >= PlainFormat, Settings: { } recorded })
            throw new InvalidDataException("it is not a journal of bursts");
        foreach (var name in settings.Keys.Union(recorded.Keys))
        {
            var (then, now) = (recorded.GetValueOrDefault(name, "absent"), settings.GetValueOrDefault(name, "absent"));
            if (then != now)
                throw new InvalidDataException($"it comes from different simulator settings: {name} was {then} and is now {now}");
        }

        return header.Format;
    }

    private void Load(IReadOnlyDictionary<string, string> settings)
    {
        var lines = new LineReader(file, LineReader.Limit + 1024);
        if (lines.Read() is { } header)
            IsPacked = CheckedFormat(header, settings) == PackedFormat;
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
