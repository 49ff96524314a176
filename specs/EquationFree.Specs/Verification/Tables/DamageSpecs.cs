using System.Buffers.Binary;
using EquationFree.Verification;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>A file that is cut short, corrupt or too large is refused with its name and the cause.</summary>
[Parallelizable(ParallelScope.All)]
public class DamageSpecs
{
    private static readonly string[] Whole =
    [
        "chunks-latest.h5", "chunks-earliest.h5", "types.h5", "netcdf4.nc", "netcdf3_classic.nc", "netcdf3_64bit_data.nc",
        "text.vtu", "appended.vti", "lz4.vtu", "raw.vtu", "table.csv.gz",
    ];

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Table.Parse(bytes, "a")).Message;

    [Test]
    public void A_file_that_is_cut_short_is_refused([ValueSource(nameof(Whole))] string file)
    {
        // Up to its signature a file is of no format, and the last bytes may be padding.
        var (bytes, start) = (Formats.Bytes(file), file.StartsWith("chunks", StringComparison.Ordinal) ? 520 : 32);
        for (var length = bytes.Length - 4; length > start; length -= 1 + bytes.Length / 40)
            Assert.That(Refusal(bytes[..length]), Does.StartWith("a").And.Contain("cut short"), $"{length} bytes");
    }

    [Test]
    public void A_corrupt_file_is_read_or_refused_by_name(
        [Values("chunks-earliest.h5", "types.h5", "lzf.h5", "netcdf3_classic.nc", "text-vtp.vtk", "binary-vtu.vtk", "raw.vtu", "lz4.vtu")]
        string file)
    {
        var (whole, random, refusals) = (Formats.Bytes(file), new Random(23), 0);
        int[] used = [.. whole.Index().Where(each => each.Item != 0).Select(each => each.Index)];
        for (var trial = 0; trial < 150; trial++)
        {
            var bytes = whole.ToArray();
            bytes[used[random.Next(used.Length)]] = (byte)(trial % 2 == 0 ? random.Next(256) : random.Next('0', '9'));
            try
            {
                TableComparison.Of(Formats.Read(file), Table.Parse(bytes, file));
            }
            catch (InputException refusal) when (refusal.Message.StartsWith(file, StringComparison.Ordinal))
            {
                refusals++;
            }
        }

        Assert.That(refusals, Is.GreaterThan(20));
    }

    [TestCase("chunks-latest.h5", "fixed", "mixed", "a checksum is wrong")]
    [TestCase("chunks-earliest.h5", "SNOD", "SNOB", "no block SNOD")]
    [TestCase("classic.nc", "x\0\0\0\0\0\0\u0004", "x\0\0\0\u007F\0\0\0", "more than the limit")]
    [TestCase("classic.nc", "x\0\0\0\0\0\0\u0004", "x\0\0\0\u0001\0\0\0", "'T': the file is cut short")]
    [TestCase("text-vtu.vtk", "POINTS 6", "POINTS 6000000000", "'points': the file would unpack to more than the limit")]
    [TestCase("text-vtu.vtk", "POINTS 6", "POINTS 7", "value 19 of 21 is 'METADATA', which is no number")]
    [TestCase("text-vtu.vtk", "POINT_DATA 6", "POINT_DATA 5", "POINT_DATA is for 5, but the mesh has 6")]
    [TestCase("text.vtu", "NumberOfPoints=\"6\"", "NumberOfPoints=\"7\"", "'point_data/u': the file is damaged: it has 6 values, where 7")]
    [TestCase("text.vtu", "<VTKFile", "<!DOCTYPE a [<!ENTITY b 'c'>]><VTKFile", "has a DTD")]
    [TestCase("text.vtu", "type=\"UnstructuredGrid\"", "type=\"PUnstructuredGrid\"", "compare the folders")]
    [TestCase("mesh-lzma.vtu", "LZMA", "LZMA", "Write the file with zlib")]
    [TestCase("circle.h5", "again", "again", "'again': links lead in a circle")]
    public void The_cause_is_named(string file, string old, string replacement, string cause) =>
        Assert.That(Refusal(Formats.Bytes(file).With(old, replacement)), Does.Contain(cause));

    [TestCase(1 << 3, "unpack to more than their stated size")]
    [TestCase(1 << 30, "more than the limit")]
    public void A_block_is_never_unpacked_past_what_it_states_nor_past_the_limit(int stated, string cause)
    {
        using var block = new MemoryStream();
        using (var zlib = new System.IO.Compression.ZLibStream(block, System.IO.Compression.CompressionLevel.Optimal))
            zlib.Write(new byte[1 << 20]);
        var header = new byte[16];
        foreach (var (index, number) in new[] { 1, stated, 0, block.ToArray().Length }.Index())
            BinaryPrimitives.WriteInt32LittleEndian(header.AsSpan(4 * index), number);
        var xml = "<VTKFile type='PolyData' compressor='vtkZLibDataCompressor'><PolyData><FieldData><DataArray type='Int8' format='binary'>"
            + $"{Convert.ToBase64String([.. header, .. block.ToArray()])}</DataArray></FieldData><Piece/></PolyData></VTKFile>";
        Assert.That(Refusal(System.Text.Encoding.ASCII.GetBytes(xml)), Does.Contain(cause));
    }

    [Test]
    public void A_gzip_file_past_the_limit_is_refused_without_being_kept()
    {
        var member = new byte[1 << 24].Gzipped();
        byte[] bomb = [.. Enumerable.Repeat(member, 80).SelectMany(bytes => bytes)];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.That(Refusal(bomb), Does.Contain("more than the limit of 1 GiB"));
        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.LessThan(Limits.Bytes / 4));
    }

    [Test]
    public void A_gzip_file_with_a_wrong_checksum_is_refused()
    {
        var bytes = Formats.Bytes("table.csv.gz");
        bytes[^6] ^= 1;
        Assert.That(Refusal(bytes), Does.Contain("damaged"));
    }
}
