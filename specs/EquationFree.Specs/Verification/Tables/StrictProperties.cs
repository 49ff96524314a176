using System.Text;
using System.Text.RegularExpressions;
using EquationFree.Verification;
using EquationFree.Verification.Golden;
using EquationFree.Verification.Tables;
using EquationFree.Verification.Tables.Reading;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>Whichever value of a file changes, a strict comparison does not pass, and neither does a new golden.</summary>
[Parallelizable(ParallelScope.All)]
public partial class StrictProperties
{
    private static readonly CompareOptions Strict = new() { Strict = true };

    // Each @ is a number, and each line may be left out or come in any order.
    private static readonly string[] Above =
        ["# dt: @", "Run @ of the model", "keff = @ +- @", "name,value\ndrag,@\n", "Report @,,\n,,", "@ @", "% seed @"];

    private static readonly string[] Below = ["L2 error: @", "# took @ s", "Total = @ in @ steps", "\nMean of u: @ (@)"];

    private static readonly string[] Bodies =
    [
        "t,u,w\n1,@,@\n2,@,@ # step @\n# at @\n3,@,@", "t u w\n1 @ @\n2 @ @\n3 @ @", "t;u;w\ns;m;m\n1;@;@\n2;@;@\n3;@;@",
        "t u\n1 (@ @)\n2 (@ @)\n3 (@ @)", "| t | u | w |\n|---|---|---|\n| 1 | @ | @ |\n| 2 | @ | @ |", "t u w\n1 @-@\n2 @-@\n3 @-@",
    ];

    [Test]
    public void No_number_of_a_text_table_changes_unseen([Range(1, 3)] int seed)
    {
        var (random, changes, laxPasses) = (new Random(seed), 0, 0);
        for (var trial = 0; trial < 25; trial++)
        {
            IEnumerable<string> Some(string[] lines) => lines.OrderBy(_ => random.Next()).Take(random.Next(3));
            var form = string.Join('\n', [.. Some(Above), Bodies[random.Next(Bodies.Length)], .. Some(Below), ""]);
            var text = Regex.Replace(form, "@", _ => Invariant($"{1 + random.NextDouble():f4}"));
            var reading = new ReadOptions { Block = random.Next(4) == 0 ? "t" : null };
            if (TryRead(Encoding.UTF8.GetBytes(text), reading) is not { } expected)
                continue;
            var isCurve = random.Next(3) == 0 && expected.Find("u") is { IsNumeric: true };
            var options = isCurve ? Strict with { Pairing = Pairing.AsCurve("t", "u") } : Strict;
            Assert.That(Passes(expected, expected, options), Is.EqualTo((true, true)), text);
            foreach (Match number in Decimal().Matches(text))
            {
                var changed = text.Remove(number.Index, 1).Insert(number.Index, "7");
                var actual = TableFile.Read(Encoding.UTF8.GetBytes(changed), "a", reading);
                Assert.That(Passes(expected, actual, options), Is.EqualTo((false, false)), $"{text}\n{changed}");
                laxPasses += TableComparison.Of(expected, actual, options with { Strict = false }).Matches ? 1 : 0;
                changes++;
            }
        }

        Assert.That(changes, Is.GreaterThan(120));
        Assert.That(laxPasses, Is.GreaterThan(20), "the control");
    }

    [TestCase("{\"a\": [1.5, 2.5], // 3.5\n \"b\": {\"c\": \"4.5\"} /* 5.5 */}", 5)]
    [TestCase("# vtk DataFile Version 3.0\nt 1.5\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS 1 1 1\nORIGIN 1.5 2.5 3.5\n"
        + "SPACING 1.5 2.5 3.5\nPOINT_DATA 1\nTEXTURE_COORDINATES t 1 float 1.5\nSCALARS u float\nLOOKUP_TABLE own\n2.5\n", 9)]
    public void No_number_of_arrays_in_text_changes_unseen(string text, int numbers)
    {
        var slots = Regex.Matches(text, @"\d\.5");
        Assert.That(slots, Has.Count.EqualTo(numbers));
        foreach (Match slot in slots)
        {
            var changed = text.Insert(slot.Index, "1");
            Assert.That(Passes(Table.Parse(text), Table.Parse(changed), Strict), Is.EqualTo((false, false)), changed);
        }
    }

    /// <summary>Each value is found by its bytes, so the test does not rest on the reader. A checksum may refuse the change.</summary>
    [TestCase("../kinds.h5", 1.5, -2.25, 23, 0.25)]
    [TestCase("../kinds-latest.h5", 1.5, -2.25, 23, 0.25)]
    [TestCase("../matrix-fortran.npy", 0.5, -2.25)]
    [TestCase("../run.npz", 1.5, 23)]
    [TestCase("members.h5", 1.5)]
    [TestCase("netcdf3_classic.nc", 0.5, 1.5, 9.81)]
    [TestCase("netcdf4.nc", 0.5, 1.5, 9.81)]
    [TestCase("raw.vtu", 0.25, 3, 17)]
    [TestCase("binary-vtr.vtk", 0.25, 3, 17)]
    public void No_number_of_a_binary_file_changes_unseen(string file, params double[] values)
    {
        var (bytes, expected, random) = (Formats.Bytes(file), Formats.Read(file), new Random(4));
        Assert.That(Passes(expected, expected, Strict), Is.EqualTo((true, true)));
        foreach (var value in values)
        {
            var isBigEndian = file is "netcdf3_classic.nc" or "raw.vtu" or "binary-vtr.vtk";
            byte[] Stored(double number) => isBigEndian ? [.. BitConverter.GetBytes(number).Reverse()] : BitConverter.GetBytes(number);
            var places = Enumerable.Range(0, bytes.Length).Where(at => bytes.AsSpan(at).StartsWith(Stored(value))).ToList();
            Assert.That(places, Is.Not.Empty, $"{value}");
            foreach (var at in places)
            {
                var changed = bytes.ToArray();
                Stored(value * (1.001 + random.NextDouble())).CopyTo(changed, at);
                if (TryRead(random.Next(2) == 0 ? changed : changed.Gzipped(), new ReadOptions()) is { } actual)
                    Assert.That(Passes(expected, actual, Strict), Is.EqualTo((false, false)), $"{value} at {at}");
            }
        }
    }

    private static Table TryRead(byte[] bytes, ReadOptions reading)
    {
        try
        {
            return TableFile.Read(bytes, "a", reading);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The verdict of the files themselves, and that of a golden which is not told to be strict.</summary>
    private static (bool Files, bool Golden) Passes(Table expected, Table actual, CompareOptions options)
    {
        var unset = options with { Strict = null, ExpectedIsGolden = true };
        var golden = Table.Parse(GoldenFile.Write(expected, "a test", unset.MakesStrictGolden));
        return (TableComparison.Of(expected, actual, options).Matches, TableComparison.Of(golden, actual, unset).Matches);
    }

    [GeneratedRegex(@"1\.\d{4}")]
    private static partial Regex Decimal();
}
