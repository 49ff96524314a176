using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace EquationFree.Verification.Golden;

/// <summary>How the last check of a golden ended.</summary>
/// <param name="Owner">What made the check.</param>
/// <param name="Matched">Whether the table matched.</param>
/// <param name="Fingerprint">The hash of the golden at the time; the check says nothing about any other.</param>
/// <param name="Summary">The outcome in a line.</param>
/// <param name="Time">When it was made.</param>
internal sealed record LastCheck(string Owner, bool Matched, string Fingerprint, string Summary, DateTime Time);

/// <summary>All the goldens that a study holds, whether or not its last run reached them.</summary>
internal sealed record Holdings(string Owner, IReadOnlyList<string> Names);

/// <summary>
/// What runs on this machine have learnt about a folder of goldens, in a subfolder that git ignores. Each fact has a file of its own,
/// so runs side by side need no lock. No verdict rests on it: an entry that cannot be written or read counts as unknown.
/// </summary>
internal sealed class GoldenLedger(string goldenFolder)
{
    private static readonly JsonSerializerOptions Strict =
        new() { RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true };

    // The folder's name carries the version of its format.
    private readonly string folder = Path.Combine(goldenFolder, ".checks-1");

    public IEnumerable<string> CheckedNames => Files("*.check").Select(path => Path.GetFileNameWithoutExtension(path));

    public IEnumerable<Holdings> AllHoldings => Files("*.study").Select(Read<Holdings>).OfType<Holdings>();

    public static string Fingerprint(string path) => File.Exists(path) ? Hash(File.ReadAllBytes(path)) : "";

    public LastCheck? LastCheckOf(string name) => Read<LastCheck>(PathOf(name));

    public void Record(string name, LastCheck check) => Write(PathOf(name), check);

    public void Record(Holdings holdings) => Write(Path.Combine(folder, $"{Hash(Encoding.UTF8.GetBytes(holdings.Owner))}.study"), holdings);

    public void Forget(string name) => Try(() => File.Delete(PathOf(name)));

    private static string Hash(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes))[..32];

    private static T? Read<T>(string path)
        where T : class
    {
        T? entry = null;
        Try(() => entry = JsonSerializer.Deserialize<T>(File.ReadAllText(path), Strict));
        return entry;
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException or InputException)
        {
            // A read-only checkout must still be able to run its checks.
        }
    }

    private string PathOf(string name) => Path.Combine(folder, $"{name}.check");

    private string[] Files(string pattern) => Directory.Exists(folder) ? Directory.GetFiles(folder, pattern) : [];

    private void Write<T>(string path, T entry) => Try(() =>
    {
        if (!Directory.Exists(goldenFolder))
            return;
        if (!File.Exists(Path.Combine(folder, ".gitignore")))
            WholeFile.Write(Path.Combine(folder, ".gitignore"), "*\n");
        WholeFile.Write(path, JsonSerializer.Serialize(entry));
    });
}
