using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>What is read from HDF5, NetCDF and VTK files is what their libraries were given.</summary>
[Parallelizable(ParallelScope.All)]
public class FormatSpecs
{
    private static readonly string Field = $"(3, 4, 5) {string.Join(' ', Enumerable.Range(1, 60))}";

    [Test]
    public void Every_index_of_chunks_and_every_filter_gives_the_same_field(
        [Values("chunks-earliest.h5", "chunks-latest.h5", "version2.h5")] string file)
    {
        var fields = Formats.Read(file).Contents().Where(array => array.Key.StartsWith("chunked/", StringComparison.Ordinal));
        Assert.That(fields.Select(array => array.Value), Is.EqualTo(Enumerable.Repeat(Field, 8)));
    }

    [Test]
    public void LZF_is_unpacked()
    {
        var table = Formats.Read("lzf.h5");
        Assert.That(table.Contents()["field"], Is.EqualTo(Field));
        Assert.That(table["saw"].Numbers, Is.EqualTo(Enumerable.Range(0, 3000).Select(n => n % 300)));
    }

    [Test]
    public void The_same_integers_differ_if_they_stand_for_other_things()
    {
        var (labelled, plain) = (Formats.Read("labels.h5"), Table.Parse("""{"ground": [0, 1]}""", "a.json"));
        Assert.That(
            TableComparison.Of(labelled, Formats.Read("labels-swapped.h5")).ToString(),
            Does.Contain("At ground@_Labels: expected '0 = dry, 1 = wet', actual '0 = wet, 1 = dry'"));
        Assert.That(TableComparison.Of(plain, labelled).ToString(), Does.StartWith("Same").And.Contain("Not compared: 'ground@_Labels'"));
        Assert.That(TableComparison.Of(plain, labelled, new() { Strict = true }).Matches, Is.False);
    }

    [Test]
    public void A_long_series_is_read_to_its_end()
    {
        var series = Formats.Read("long-off.h5")["u"].Numbers;
        Assert.That(series.Index().Where(cell => cell.Item != 1), Is.EqualTo(
            new[] { (131_058, 2.0), (131_059, 3), (131_060, 4), (131_061, 5), (139_999, 5) }));
    }

    [Test]
    public void Many_links_and_attributes_are_all_found()
    {
        var table = Formats.Read("crowded.h5");
        var numbers = Enumerable.Range(0, 60);
        Assert.That(numbers.Select(n => (table[$"u{n}"].Numbers[0], table[$"@a{n}"].Numbers[0])), Is.EqualTo(numbers.Select(n => (n, n))));
        Assert.That(table["@huge"].Numbers, Is.EqualTo(Enumerable.Range(0, 600)));
        Assert.That(table["paged"].Numbers, Is.EqualTo(Enumerable.Repeat(7, 2099).Append(9)));
        Assert.That(table.Contents()["elsewhere"], Is.EqualTo(Field));
    }

    [TestCase("members.h5", "c () ab; fortran () ab; probes.on () /tensor; probes.x () 1.5; tensor.t (1, 2, 3) 1 2 3 4 5 6")]
    [TestCase("types.h5", "bfloat (2,) 1.5 -2.25; shifted (2,) 5 -2; runs.who () é; runs.x () 1.5")]
    [TestCase("version2.h5", "flags (2,) 1 0; records.n () 1; records.u () 1.5; z () 1-2j")]
    [TestCase("escapes.npy", "a\\b'c\" () 1; \u00a0\t () 2")]
    [TestCase("one-record.nc", "n (3,) 1 2 3; huge (3,) 9007199254740993  -9223372036854775807")]
    [TestCase("text.vtu", "points (6, 3) 0 0 0 1 0 0 3 0 0 0 2 0 1 2 0 3 2 0; cells/connectivity (6,) 0 3 1 2 5 4; cells/types (2,) 3 9")]
    [TestCase("text.vtu", "cells/offsets (2,) 2 6; cell_data/id (2,) -1 9007199254740993; cell_data/colour (2, 3) 0 128 255 1 2 3")]
    [TestCase("text.vtu", "cell_data/wet (2,) 0 1; field_data/time () 0.25")]
    [TestCase("text.vtp", "lines/connectivity (2,) 0 3; polys/connectivity (4,) 1 2 5 4; polys/offsets () 4")]
    [TestCase("text.vti", "dimensions (3,) 3 2 1; origin (3,) 0 0 0; spacing (3,) 2 2 1")]
    [TestCase("text.vtr", "coordinates/x (3,) 0 1 3; coordinates/y (2,) 0 2; coordinates/z () 0")]
    [TestCase("pieces.vtu", "cells/types (2,) 3 9; piece2/cells/types (2,) 3 9")]
    [TestCase("mesh-text.vtk", "point_data/u (3,) 1.5 2.5 3; cells/connectivity (3,) 0 1 2")]
    public void These_arrays_are_read(string file, string arrays) => Assert.That(
        Formats.Read(file).Contents().Select(array => $"{array.Key} {array.Value}"),
        Is.SupersetOf(arrays.Replace("()", "(1,)").Split("; ")));

    [Test]
    public void A_reference_to_a_region_names_its_dataset() =>
        Assert.That(Formats.Read("types.h5")["@part"].Text(0), Does.Match("^/bfloat, region [0-9a-f]{16}$"));

    [Test]
    public void Every_kind_of_NetCDF_gives_the_values_that_were_meant(
        [Values("netcdf3_classic", "netcdf3_64bit_offset", "netcdf3_64bit_data", "netcdf4_classic", "netcdf4")] string kind)
    {
        var expected = new Dictionary<string, string>
        {
            ["@title"] = "() A run",
            ["@remark"] = "() \"\"",
            ["@steps"] = "(2,) 1 2",
            ["time"] = "(2,) 0.5 1.5",
            ["time@units"] = "() s",
            ["u"] = "(2, 3) 1  3  5 6",
            ["late"] = "(2,) 7 ",
            ["bounded"] = "(3,)  5 ",
            ["bounded@valid_range"] = "(2,) 0 10",
            ["octets"] = "(3,) 64.5 127.5 1",
            ["letters"] = "(3,) a b c",
            ["g"] = "() 9.81",
            ["u@_Dimensions"] = "() (time, x)",
        };
        foreach (var (name, axis) in new[] { ("time", "time"), ("late", "time"), ("bounded", "x"), ("octets", "x"), ("letters", "x") })
            expected[$"{name}@_Dimensions"] = $"() ({axis})";
        Assert.That(Formats.Read($"{kind}.nc").Contents(), Is.EquivalentTo(expected));
    }

    [Test]
    public void A_NetCDF_file_that_was_written_as_a_stream_has_its_records_counted()
    {
        var bytes = Formats.Bytes("netcdf3_classic.nc");
        bytes.AsSpan(4, 4).Fill(255);
        Assert.That(Table.Parse(bytes, "a.nc").Contents(), Is.EqualTo(Formats.Read("netcdf3_classic.nc").Contents()));
    }

    [Test]
    public void NetCDF_is_the_same_as_another_format_unless_the_names_of_its_axes_count()
    {
        var (json, netCdf) = (Table.Parse("""{"T": [null, 290, 291, 300]}""", "a.json"), Formats.Read("packed.nc"));
        Assert.That(TableComparison.Of(json, netCdf).ToString(), Does.StartWith("Same").And.Contain("Not compared: 'T@_Dimensions'"));
        Assert.That(TableComparison.Of(json, netCdf, new() { Strict = true }).Matches, Is.False);
    }

    [Test]
    public void Every_form_of_VTK_gives_the_same_mesh([Values("vtu", "vtp", "vti", "vtr", "vts")] string kind)
    {
        string[] more = kind == "vtu" ? ["lz4.vtu", "raw.vtu", "old-binary.vtk"] : [];
        var text = Formats.Read($"text.{kind}").Contents();
        Assert.That(text["point_data/flow rate"], Is.EqualTo($"(6, 3) {string.Join(' ', Enumerable.Range(0, 18))}"));
        Assert.That(text["cell_data/code"], Is.EqualTo($"(2,) heat 2 {new string('x', 70)}"));
        foreach (var file in more.Concat([$"appended.{kind}", $"text-{kind}.vtk", $"binary-{kind}.vtk"]))
            Assert.That(Formats.Read(file).Contents(), Is.EquivalentTo(text), file);
    }

    [Test]
    public void A_legacy_text_may_have_any_line_ends([Values("\r\n", "\r", "  \n")] string end) => Assert.That(
        Table.Parse(Formats.Bytes("text-vtu.vtk")[..^1].With("\n", end), "a.vtk").Contents(),
        Is.EquivalentTo(Formats.Read("text.vtu").Contents()));

    [TestCase("vtu", " 13 ", " 31 ", "At point_data/flow rate[4, 1] (the point at 1, 2, 0): expected 13, actual 31")]
    [TestCase("vti", " 13 ", " 31 ", "(the point at 2, 2, 0)")]
    [TestCase("vtr", " 16 ", " 31 ", "(the point at 3, 2, 0)")]
    [TestCase("vtu", "9007199254740993", "1", "At cell_data/id[1] (the cell around 2, 1, 0)")]
    [TestCase("vtp", "9007199254740993", "1", "(the cell around 2, 1, 0)")]
    [TestCase("vts", "9007199254740993", "1", "(the cell around 2, 1, 0)")]
    [TestCase("vtu", "4 1 2 5 4", "4 1 2 4 5", "At cells/connectivity[4]: expected 5, actual 4, where no difference is allowed")]
    public void A_difference_in_a_mesh_is_told_by_its_field_and_its_place(string kind, string old, string replacement, string says)
    {
        var changed = Table.Parse(Formats.Bytes($"text-{kind}.vtk").With(old, replacement), "a.vtk");
        Assert.That(TableComparison.Of(Formats.Read($"text.{kind}"), changed, new() { Rtol = 0.3 }).ToString(), Does.Contain(says));
    }

    [Test]
    public void Gzip_may_be_around_any_format([Values("types.h5", "classic.nc", "raw.vtu", "escapes.npy")] string file)
    {
        var bytes = Formats.Bytes(file);
        byte[] members = [.. bytes[..20].Gzipped(), .. bytes[20..].Gzipped()];
        Assert.That(Table.Parse(members, "a.gz").Contents(), Is.EqualTo(Formats.Read(file).Contents()));
    }
}
