using System.Globalization;
using System.Text;
using EquationFree.Verification;
using EquationFree.Verification.Tables;
using static EquationFree.Specs.Verification.Tables.Text;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public class ReaderSpecs
{
    private const string Clean = "t,u\n1,1.5\n2,-0.25\n";

    [TestCase("t;u / 1;1,5 / 2;-0,25")]
    [TestCase("sep=; / t;u / 1;1.5 / 2;-2,5E-01")]
    [TestCase("t\tu / 1\t1,5 / 2\t-0,25")]
    [TestCase("   t      u /    1    1.5 /    2  -0.25")]
    [TestCase("t u / 1 1,5 / 2 -0,25")]
    [TestCase("t,\tu / 1,\t1.5 / 2,\t-0.25")]
    [TestCase("t , u / 1 , 1.5 / 2 , −0.25 ")]
    [TestCase("\"t\",\"u\" / \"1\",\"1,5\" / \"2\",\"-0,25\"")]
    [TestCase("t,u\r\n1,1.5\r2,-0.25\r\r\n\u001A")]
    [TestCase("t,u, / 1,1.5, / 2,-0.25,")]
    [TestCase("t,u / 1,1.5, / 2,-0.25,")]
    [TestCase(",, / ,t,u / ,1,1.5 / ,, / ,2,-0.25")]
    [TestCase("# made by a \"solver / % twice /  / t,u /  / 1,1.5 # coarse / # 9,9 / 2,-0.25 / # end")]
    [TestCase("Results of run 3 / t,u / 1,1.5 / 2,-0.25")]
    [TestCase("Results, / , / t,u / 1,1.5 / 2,-0.25")]
    [TestCase("Results, second try / t,u / 1,1.5 / 2,-0.25")]
    [TestCase("Heat conduction /  / t u / --- --- / 1 1.5 / 2 -0.25")]
    [TestCase("steps,200 / t,u / 1,1.5 / 2,-0.25")]
    [TestCase("t,u / [s],[furlong] / 1,1.5 / 2,-0.25")]
    [TestCase("t,u / s,m/s / 1,1.5 / 2,-0.25")]
    [TestCase("t,u / -,- / 1,1.5 / 2,-0.25")]
    [TestCase("t,u / s,1 / 1,1.5 / 2,-0.25")]
    [TestCase("s,kg/m3 / t,u / 1,1.5 / 2,-0.25")]
    [TestCase("# t u / 1.000e+00 1.500e+00 / 2.000e+00 -2.500e-01")]
    [TestCase("# a first run / # t,u / # s,m / 1,1.5 / 2,-0.25")]
    [TestCase("#t, u / 1 1.5 / 2 -0.25")]
    [TestCase("t u / 1. 0.15D+01 / 2. -.25d0")]
    public void A_file_as_people_have_it_reads_like_the_clean_one(string text) => Assert.That(Parse(text).ToCsv(), Is.EqualTo(Clean));

    [Test]
    public void Any_encoding_reads_the_same([Values(65001, 1200, 1201, 12000, 1252)] int page, [Values] bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        byte[] bytes = [.. marked || page == 12000 ? encoding.GetPreamble() : [], .. encoding.GetBytes("µ,T °C\r\n1,café\r\n")];
        Assert.That(Table.Parse(bytes, "table").ToCsv(), Is.EqualTo("µ,T °C\n1,café\n"));
    }

    [TestCase("0.5771964-104", 5.771964e-105)]
    [TestCase("0.1+101", 1e100)]
    [TestCase("2.0000000E+001", 20)]
    [TestCase("1.234,5", 1234.5)]
    [TestCase("nan", double.NaN)]
    [TestCase("-nan(ind)", double.NaN)]
    [TestCase("NA", double.NaN)]
    [TestCase("-1.#IND00", double.NaN)]
    [TestCase("Inf", double.PositiveInfinity)]
    [TestCase("1.#INF", double.PositiveInfinity)]
    [TestCase("-inf", double.NegativeInfinity)]
    [TestCase("-Infinity", double.NegativeInfinity)]
    public void Numbers_are_read_as_programs_print_them(string cell, double value) =>
        Assert.That(Parse($"t;u / 1;{cell}")["u"].Numbers, Is.EqualTo(new[] { value }));

    [TestCase("2024-101")]
    [TestCase("1.5-3")]
    [TestCase("1e999")]
    [TestCase("5%")]
    [TestCase("1.2.3")]
    public void What_only_resembles_a_number_stays_text(string cell) =>
        Assert.That(Parse($"t,u / 1,{cell}")["u"].Text(0), Is.EqualTo(cell));

    [TestCase("1,2 / 3,4", ", / 1,2 / 3,4")]
    [TestCase("A title / 1.5,2,3 / 3,4,5", ",, / 1.5,2,3 / 3,4,5")]
    [TestCase("a,1 / b,2", ", / a,1 / b,2")]
    [TestCase("u / 1,5 / 2", "u / 1.5 / 2")]
    [TestCase("1,5 / 2,05", "\"\" / 1.5 / 2.05")]
    [TestCase("relative error / 1 / 2", "relative error / 1 / 2")]
    [TestCase(",h,error / 0,0.5,0.1", ",h,error / 0,0.5,0.1")]
    [TestCase(",0,1 / 0,0.5,0.1", ",0,1 / 0,0.5,0.1")]
    [TestCase("t,0.1,0.2 / 1,2,3 / 4,5,6", "t,0.1,0.2 / 1,2,3 / 4,5,6")]
    [TestCase("\"h\" \"e\" / \"1\" 0.5 0.1", ",h,e / 1,0.5,0.1")]
    [TestCase("wall time   top speed / 1   2", "wall time,top speed / 1,2")]
    [TestCase("s,C,C / Run Time,\"Back\",\"8 cm\" /  0.0E+000, 2.0E+001, 2.0E+001", "Run Time,Back,8 cm / 0,20,20")]
    [TestCase("h,order / 1,- / 0.5,2 / 0.25,2", "h,order / 1,- / 0.5,2 / 0.25,2")]
    [TestCase("case,u / a,n/a / b,2 / c,3", "case,u / a,n/a / b,2 / c,3")]
    [TestCase("colour,u / red,1 / #ff0000,2", "colour,u / red,1 / \"#ff0000\",2")]
    [TestCase("t,u / 1,1 / #N/A,2 / 3,3", "t,u / 1,1 / \"#N/A\",2 / 3,3")]
    [TestCase("name,u / \"a, \"\"b\"\" / c\",1", "name,u / \"a, \"\"b\"\" / c\",1")]
    [TestCase("name,kind / a,b / c,d", "name,kind / a,b / c,d")]
    [TestCase("t,u", "t,u")]
    public void No_row_and_no_name_is_lost(string text, string csv) => Assert.That(Parse(text).ToCsv(), Is.EqualTo(Lines(csv)));

    [TestCase("", "the file is empty")]
    [TestCase("time,speed / early,late / 1,2",
        "line 1 and line 2 could each name the columns. Give the line of the column names with --header-row")]
    [TestCase("t,u / 1,2 / 3 / 4,5", "line 3: '3' has 1 cell")]
    [TestCase("t,u,w / 1,2 / 1,2,3 / 4,5,6", "line 2: '1,2' has 2 cells")]
    [TestCase("t,u / 1,2,3 / 4,5,6", "line 1: it has 2 cells")]
    [TestCase("1,2 / 1,2,3 / 4,5,6", "line 1: it has 2 cells")]
    [TestCase("t,u / 1,2 / Segmentation fault", "line 3")]
    [TestCase("t,u / 1,\"2 / 3,4", "line 2: a quotation mark")]
    [TestCase("t\tu / 1\t1,234", "line 2: '1,234' is ambiguous")]
    [TestCase("t;u / 0,5;1.234", "line 2: '1.234' is ambiguous")]
    [TestCase("PK\u0003\u0004\0\0", "binary")]
    public void What_is_ambiguous_or_broken_is_refused_with_its_cause(string text, string cause) =>
        Assert.That(() => Parse(text), Throws.TypeOf<InputException>().With.Message.StartsWith("table.csv").And.Message.Contains(cause));

    [TestCase("time,speed / early,late / 1,2", 1, "time,speed / 1,2")]
    [TestCase("time,speed / early,late / 1,2", 2, "early,late / 1,2")]
    [TestCase("0,1 / 5,6", 1, "0,1 / 5,6")]
    [TestCase("t,u / 1,2 / 3,4", 2, "t,u / 1,2 / 3,4")]
    [TestCase("a,b / c,d", 0, ", / a,b / c,d")]
    public void The_header_row_settles_it(string text, int line, string csv) =>
        Assert.That(Parse(text, line).ToCsv(), Is.EqualTo(Lines(csv)));

    [Test]
    public void An_accent_is_the_same_however_it_is_stored() => Assert.That(Parse("e\u0301 / 1")["é"].Numbers, Is.EqualTo(new[] { 1.0 }));

    [Test]
    public void The_quick_path_reads_each_number_as_the_runtime_does()
    {
        var (random, taken) = (new Random(1), 0);
        for (var trial = 0; trial < 300_000; trial++)
        {
            // Every third lies at, or just beside, the tie between two doubles.
            var digits = trial % 3 == 0
                ? $"{(((ulong)random.NextInt64(1L << 52, 1L << 53) * 2) + 1) * 125 + (ulong)random.Next(3) - 1}"
                : new string(random.GetItems<char>("00123456789", random.Next(1, 24)));
            var exponent = trial % 5 == 0 ? "" : $"e{random.Next(-30, 30):+0;-0}";
            var text = (trial % 2 == 0 ? "-" : "")
                + (trial % 3 == 0 ? $"{digits}e-3" : digits.Insert(random.Next(digits.Length + 1), ".") + exponent);
            if (QuickDecimal.Read(text, out var value) != text.Length)
                continue;
            taken++;
            if (BitConverter.DoubleToInt64Bits(value) != BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)))
                Assert.Fail($"{text} is read as {value:R}.");
        }

        Assert.That(taken, Is.GreaterThan(200_000));
        Assert.That("- . e5 1e 1e+ 1.2.3 1-2 --1 1x".Split(' ').Where(text => QuickDecimal.Read(text, out _) == text.Length), Is.Empty);
    }

    [Test]
    public void What_is_passed_over_is_noted() => Assert.That(
        Parse("Title / t,u / s,m / 1,2").Notes,
        Is.EqualTo(new[] { "table.csv: passed over as a title: line 1.", "table.csv: line 3 is read as units." }));

    [Test]
    public void Columns_go_by_name_in_any_case_or_by_number()
    {
        var table = Parse("T,t,Speed,u,u / 1,2,3,4,5");
        Assert.That(new[] { "T", "t", "SPEED", "5" }.Select(name => table[name].Numbers[0]), Is.EqualTo(new[] { 1.0, 2, 3, 5 }));
        Assert.That(() => table["u"], Throws.TypeOf<InputException>().With.Message.Contains("Columns 4, 5"));
        Assert.That(() => table["v"], Throws.TypeOf<InputException>().With.Message.Contains("'Speed'"));
    }

    [Test]
    public void What_is_beyond_the_limits_is_refused()
    {
        using var scratch = new Scratch();
        using (var sparse = File.Create(scratch.PathOf("large.csv")))
            sparse.SetLength((1L << 30) + 1);
        Assert.That(() => Table.Read(scratch.PathOf("large.csv")), Throws.Exception.Message.Contains("limit of 1 GiB"));
        Assert.That(() => Table.Parse(new string('1', 4_000_001)), Throws.Exception.Message.Contains("limit of 4,000,000 characters"));
        Assert.That(() => Table.Parse(string.Join(',', new int[100_001])), Throws.Exception.Message.Contains("limit of 100,000 columns"));
    }

    [Test]
    public void A_long_file_reads_across_its_buffers()
    {
        var rows = Enumerable.Range(0, 30_000).Select(row => (double)row).ToArray();
        Assert.That(Table.Parse(new Table(Column.Of("n", rows)).ToCsv().Replace("\n", "\r\n"))["n"].Numbers.SequenceEqual(rows));
    }
}
