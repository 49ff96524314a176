using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>The files that h5py, netCDF4, meshio and VTK wrote, by the script write_formats.py.</summary>
internal static class Formats
{
    public static string PathOf(string file) => Repository.PathOf($"specs/EquationFree.Specs/Verification/Tables/Files/Formats/{file}");

    public static byte[] Bytes(string file) => File.ReadAllBytes(PathOf(file));

    public static Table Read(string file) => Table.Read(PathOf(file));

    /// <summary>Each array's shape and cells, by its name.</summary>
    public static Dictionary<string, string> Contents(this Table table) => table.Origin.Arrays.ToDictionary(
        array => array.Name,
        array => $"{Wording.Shape(array.Shape)} {string.Join(' ', Enumerable.Range(0, array.Count).Select(array.Text))}");

    /// <summary>The bytes with each occurrence of one text replaced by another. A character stands for one byte.</summary>
    public static byte[] With(this byte[] bytes, string old, string replacement)
    {
        var text = System.Text.Encoding.Latin1.GetString(bytes);
        Assert.That(text, Does.Contain(old));
        return System.Text.Encoding.Latin1.GetBytes(text.Replace(old, replacement, StringComparison.Ordinal));
    }

    public static byte[] Gzipped(this byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var member = new System.IO.Compression.GZipStream(packed, System.IO.Compression.CompressionLevel.Optimal))
            member.Write(bytes);
        return packed.ToArray();
    }
}
