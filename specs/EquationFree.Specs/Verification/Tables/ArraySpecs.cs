using System.IO.Compression;
using System.Text;
using EquationFree.Verification;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>Files of arrays. NumPy and h5py wrote those in the folder Files, by the script there.</summary>
[Parallelizable(ParallelScope.All)]
public class ArraySpecs
{
    private static readonly string Counting = string.Join(' ', Enumerable.Range(0, 24));

    private static string PathOf(string file) => Repository.PathOf($"specs/EquationFree.Specs/Verification/Tables/Files/{file}");

    private static Table Read(string file) => Table.Read(PathOf(file));

    private static Table Json(string text) => Table.Parse(text.Replace('\'', '"'), "a.json");

    [Test]
    public void Every_type_is_read_with_its_shape([Values("kinds.npz", "kinds.h5", "kinds-latest.h5")] string file)
    {
        const string Reals = "(3,) 1.5 -2.25 3";
        var expected = new Dictionary<string, string>
        {
            ["f8"] = Reals,
            ["f4"] = Reals,
            ["f2"] = Reals,
            ["big_f8"] = Reals,
            ["big_i2"] = "(3,) 1 -2 300",
            ["i1"] = "(3,) 1 -2 3",
            ["u4"] = "(3,) 1 2 4000000000",
            ["i8"] = "(3,) 1 -2 9007199254740993",
            ["u8"] = "(3,) 1 2 18446744073709551615",
            ["flags"] = "(3,) 1 0 1",
            ["c16"] = "(3,) 1.5+0j -2.25+0.5j 3+1j",
            ["c8"] = "(3,) 1.5+0j -2.25-0.5j 3-1j",
            ["bytes"] = "(3,) ab c \"1.10\"",
            ["words"] = "(2,) é bc",
            ["scalar"] = "() 2.5",
            ["empty"] = "(0, 3) ",
            ["field"] = $"(2, 3, 4) {Counting}",
            ["records.n"] = "(2,) 1 2",
            ["records.u"] = "(2,) 1.5 -2.25",
            ["records.label"] = "(2,) ab c",
        };
        if (file.EndsWith(".npz", StringComparison.Ordinal))
        {
            expected["fortran"] = expected["field"];
        }
        else
        {
            (expected["step/chunked"], expected["alias"]) = (expected["field"], Reals);
            (expected["step@time"], expected["step@origin"], expected["@code"]) = ("() 0.25", "(2,) 1 2", "() heat");
        }

        Assert.That(Read(file).Contents(), Is.EquivalentTo(expected));
    }

    [TestCase("run.npz", "run.h5", "Same: 33 values")]
    [TestCase("matrix.npy", "matrix-fortran.npy", "Same: 6 values")]
    [TestCase("scales.h5", "scales.h5", "Same: 11 values")]
    [TestCase("run.h5", "run-moved.npz", "At field[1, 2, 3]: expected 23, actual 23.5")]
    [TestCase("run.npz", "run-turned.npz", "At psi[2]: expected 3+1j, actual 3-1j")]
    [TestCase("run.npz", "run-reshaped.npz", "'field' has the shape (3, 2, 4), where (2, 3, 4) is expected")]
    [TestCase("run.npz", "run-short.npz", "Missing from the actual file: 'u'")]
    [TestCase("run-short.npz", "run.npz", "Only in the actual file: 'u'")]
    [TestCase("matrix.npy", "matrix-transposed.npy", "has the shape (2, 3)")]
    [TestCase("vector.npy", "vector-as-column.npy", "has the shape (3, 1), where (3,) is expected")]
    public void Arrays_pair_by_name_and_shape(string expected, string actual, string says)
    {
        var comparison = TableComparison.Of(Read(expected), Read(actual));
        Assert.That(comparison.ToString(), Does.Contain(says));
        Assert.That(comparison.Matches, Is.EqualTo(says.StartsWith("Same", StringComparison.Ordinal) || expected == actual));
    }

    [Test]
    public void A_dataset_may_grow_along_a_later_axis() => Assert.That(Read("growing.h5").Contents()["u"], Does.EndWith(Counting));

    [Test]
    public void A_complex_number_is_held_by_its_modulus()
    {
        // 3+1j against 3-1j: the gap is 2, and the modulus the root of 10.
        var comparison = TableComparison.Of(Read("run.npz"), Read("run-turned.npz"), new() { Rtol = 0.9 });
        Assert.That(comparison.ShareUsed, Is.EqualTo(2 / (0.9 * Math.Sqrt(10))).Within(1e-12));
        Assert.That(Text.Compare("(1+2j) (3-4j)", "(1+2j) (3-4.000001j)", new() { Rtol = 1e-6 }).ShareUsed, Is.EqualTo(0.2).Within(1e-6));
    }

    [Test]
    public void Vectors_and_matrices_serve_as_tables()
    {
        Assert.That(TableComparison.Of(Text.Parse("t,u / 0,1.5 / 0.5,-2.25 / 1,3"), Read("matrix.npy")).Matches);
        Assert.That(Read("records.npy").ToCsv(), Is.EqualTo("n,u,label\n1,1.5,ab\n2,-2.25,c\n"));
        var options = new CompareOptions { Pairing = Pairing.AsCurve("t", "u") };
        Assert.That(TableComparison.Of(Read("run.h5"), Read("run-turned.npz"), options).NotCompared, Is.EqualTo(new[] { "psi" }));
        Assert.That(TableComparison.Of(Read("run.h5"), Read("run-moved.npz"), options).Matches, Is.False);
    }

    [TestCase("objects.npy", "pickled")]
    [TestCase("objects.npz", "'settings': this is pickled")]
    [TestCase("plain.pkl", "pickled")]
    [TestCase("huge.h5", "'u': the file would unpack to more than the limit")]
    [TestCase("loop.h5", "link in a circle")]
    [TestCase("szip.h5", "gzip")]
    public void What_cannot_be_read_safely_is_refused(string file, string cause) =>
        Assert.That(() => Read(file), Throws.TypeOf<InputException>().With.Message.Contains(file).And.Message.Contains(cause));

    [Test]
    public void An_archive_is_refused_by_its_headers_before_it_is_unpacked()
    {
        var header = "{'descr': '<f8', 'fortran_order': False, 'shape': (30000000,), }\n";
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var name in new[] { "a.npy", "b.npy" })
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
            }
        }

        Assert.That(() => Table.Parse(bytes.ToArray(), "a.npz"), Throws.Exception.Message.Contains("'b': the file would unpack"));
    }

    [Test]
    public void A_damaged_file_is_read_or_refused_by_name([Values("records.npy", "kinds.npz")] string file)
    {
        var (whole, random, refusals) = (File.ReadAllBytes(PathOf(file)), new Random(7), 0);
        for (var trial = 0; trial < 300; trial++)
        {
            var bytes = whole[..(trial % 4 == 0 ? random.Next(8, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] = (byte)random.Next(32, 127);
            try
            {
                Table.Parse(bytes, file);
            }
            catch (InputException refusal) when (refusal.Message.StartsWith(file, StringComparison.Ordinal))
            {
                refusals++;
            }
        }

        Assert.That(refusals, Is.GreaterThan(100));
    }

    [TestCase("{'a': {'b': 1.5}, 'u': [[1, 2], [3, NaN]]}", "a.b () 1.5; u (2, 2) 1 2 3 NaN")]
    [TestCase("[{'h': 1, 'e': 2}, {'e': 4, 'h': 3}]", "h (2,) 1 3; e (2,) 2 4")]
    [TestCase("{'h': 1, 'e': 2}\n{'h': 3, 'e': -Infinity}\n", "h (2,) 1 3; e (2,) 2 -Infinity")]
    [TestCase("{'r': [[1], [2, 3], {'x': null}]}", "r[0] (1,) 1; r[1] (2,) 2 3; r[2].x () ")]
    [TestCase("{'v': '1.10', 'ok': true, 'n': 9007199254740993, 'none': []}",
        "v () \"1.10\"; ok () true; n () 9007199254740993; none (0,) ")]
    public void JSON_is_read_as_arrays_named_by_their_paths(string json, string arrays) =>
        Assert.That(string.Join("; ", Json(json).Contents().Select(array => $"{array.Key} {array.Value}")), Is.EqualTo(arrays));

    [TestCase("{'a': 1}", "{'a': '1'}")]
    [TestCase("{'a': 1}", "{'a': [1]}")]
    [TestCase("{'a': 1}", "{'A': 1}")]
    [TestCase("{'a': null}", "{'a': NaN}")]
    [TestCase("{'a': '1.10'}", "{'a': '1.11'}")]
    [TestCase("{'a': 1, 'b': {}}", "{'a': 1}")]
    [TestCase("{}", "{}")]
    public void These_JSON_files_do_not_pass(string expected, string actual) =>
        Assert.That(TableComparison.Of(Json(expected), Json(actual), new() { Rtol = 0.1 }).Matches, Is.False);

    [TestCase("{'a': 1,\n 'b': }", "a.json, line 2")]
    [TestCase("{'a': 1, 'a': 2}", "this key twice")]
    public void Broken_JSON_is_refused(string json, string says) =>
        Assert.That(() => Json(json), Throws.TypeOf<InputException>().With.Message.Contains(says));

    [Test]
    public void An_option_names_a_whole_group()
    {
        var (expected, actual) = (Json("{'u': 1, 'time': {'cpu': 1, 'wall': 2}}"), Json("{'u': 1, 'time': {'cpu': 3, 'io': 4}}"));
        var comparison = TableComparison.Of(expected, actual, new() { Ignore = ["time"] });
        Assert.That(comparison.Matches);
        Assert.That(comparison.NotCompared, Is.EqualTo(new[] { "time.cpu", "time.wall", "time.io" }));
    }

    [TestCase("kinds.h5", "kinds-latest.h5", true)]
    [TestCase("run.npz", "run.h5", true)]
    [TestCase("run.npz", "run-moved.npz", false)]
    [TestCase("run.npz", "run-turned.npz", false)]
    [TestCase("run.npz", "run-reshaped.npz", false)]
    [TestCase("vector-as-column.npy", "vector-as-column.npy", true)]
    [TestCase("vector-as-column.npy", "vector.npy", false)]
    public void A_golden_holds_all_the_arrays(string accepted, string later, bool matches)
    {
        using var scratch = new Scratch();
        var folder = new GoldenFolder(scratch.Root, "a test") { IsCi = false };
        folder.Check("a", Read(accepted));
        new GoldenReview(scratch.Root) { IsCi = false }.Accept("first results");
        var check = folder.Check("a", Read(later), new CompareOptions { Rtol = 0 });
        Assert.That(check.State, Is.EqualTo(matches ? GoldenState.Matched : GoldenState.Changed), check.Summary);
    }
}
