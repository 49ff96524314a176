using EquationFree.Verification;
using EquationFree.Verification.Tables;
using static EquationFree.Specs.Verification.Tables.Text;

namespace EquationFree.Specs.Verification.Tables;

/// <summary>The shapes in which simulation codes write their tables.</summary>
[Parallelizable(ParallelScope.All)]
public class SimulationOutputSpecs
{
    private const string Log = "Solver 3 / Step size is 0.1 / print \"open / Step T E / 0 3 -6.5 / 50 1.5 -4.5 / WARNING: 2 atoms lost / "
        + "100 1.25 -4 / Loop time of 0.7 on 1 procs /  / 1 2 3 / Step T E / ---- - - / 150 1 -3.5 / 4000 atoms in all, cutoff = 2.5";

    [TestCase("0.1 (1 2 3) / 0.2 (4 5 6)", ",,, / 0.1,1,2,3 / 0.2,4,5,6")]
    [TestCase("# t U / 0.1 ( 1 2 ) / 0.2 ( 4 nan )", "t,U.1,U.2 / 0.1,1,2 / 0.2,4,NaN")]
    [TestCase("# t (Ux Uy) / 0.1 (1 2) / 0.2 (4 5)", "t,Ux,Uy / 0.1,1,2 / 0.2,4,5")]
    [TestCase("# t F(p v) / 1\t((1 2) (3 4))", "t,F.p.1,F.p.2,F.v.1,F.v.2 / 1,1,2,3,4")]
    [TestCase("t,z / 1,\"[1.5, 2]\" / 2,\"[3, 4]\"", "t,z.1,z.2 / 1,1.5,2 / 2,3,4")]
    [TestCase("t z / 1 (1.5,-2.0) / 2 (3.0,4.0)", "t,z.1,z.2 / 1,1.5,-2 / 2,3,4")]
    [TestCase("[1.5 2. ] / [3.  4. ]", ", / 1.5,2 / 3,4")]
    [TestCase("h e rate / 1 0.4 - / 0.5 0.1 (2.0)", "h,e,rate / 1,0.4,- / 0.5,0.1,2")]
    [TestCase("t,u / 1,2.5 / 2,(2.5)", "t,u / 1,2.5 / 2,(2.5)")]
    [TestCase("Made on 3 May /  / t u / (s) (m) / 1 2 /  / Closed on 3 May at 10:15.", "t,u / 1,2")]
    [TestCase("t,u / 1,2 / 2,3 / Elapsed time: 3.2 s / Done.", "t,u / 1,2 / 2,3")]
    [TestCase("t u w / 1 2 3 / ----------- /  / Run ended normally", "t,u,w / 1,2,3")]
    [TestCase("t,u / 1,2 /  / Second part, cooler / 2,3", "t,u / 1,2 / Second part,cooler / 2,3")]
    [TestCase("# 1: Step / # 2: Time (s) / # 3: Mean / 0 0.5 2", "Step,Time (s),Mean / 0,0.5,2")]
    [TestCase("# Column 0: t / # Column 1: u / 1 2", "t,u / 1,2")]
    [TestCase("# Time (s) Heat (J) / 1 2", "Time (s),Heat (J) / 1,2")]
    [TestCase("@ title \"a = 1\" / @ xaxis label \"t\" / @ yaxis label \"y\" / @TYPE xy / "
        + "@ s0 legend \"u\" / @ s1 legend \"v\" / 1 2 3 / &", "t,u,v / 1,2,3")]
    [TestCase("@ xaxis label \"t\" / @ yaxis label \"RMSD (nm)\" / 1 2", "t,RMSD (nm) / 1,2")]
    [TestCase("## Errors /  / | h | L2 error | rate | / |:-:|---:|---| / | 1/8 | 0.04 | | / | 1/16 | 0.01 | 2 |",
        "h,L2 error,rate / 0.125,0.04, / 0.0625,0.01,2")]
    [TestCase("h | e / --|-- / 1 | 2", "h,e / 1,2")]
    [TestCase("+---+---+ / | h | e | / +---+---+ / | 1 | 2 | / +---+---+ / | 3 | 4 | / +---+---+", "h,e / 1,2 / 3,4")]
    [TestCase("```csv / t,u / 1,2 / ```", "t,u / 1,2")]
    [TestCase("t,|u| / 1,2", "t,|u| / 1,2")]
    [TestCase("n cells L2 / 0 16 0.04 - - / 1 64 0.01 4 2", "n,cells,L2,L2.2,L2.3 / 0,16,0.04,-,- / 1,64,0.01,4,2")]
    [TestCase("h L2 order H1 order / 1 0.4 0.8 / 0.5 0.1 2 0.4 1", "h,L2,order,H1,order / 1,0.4,,0.8, / 0.5,0.1,2,0.4,1")]
    [TestCase("h,e,EOC / 1,0.4 / 0.5,0.1,2 / 0.25,0.025,2", "h,e,EOC / 1,0.4, / 0.5,0.1,2 / 0.25,0.025,2")]
    [TestCase("name,value / % error,0.1 / mass,1 / # a remark, in passing", "name,value / \"% error\",0.1 / mass,1")]
    [TestCase("Re = 100 / t u w / 1 2 3 / keff = 1.5", "t,u,w / 1,2,3")]
    [TestCase("case,e / N=10,5 / N=20,2", "case,e / N=10,5 / N=20,2")]
    [TestCase("x / 101 325,5", "x / 101325.5")]
    [TestCase("t;x / 1;101\u202F325,5 / 2;1'000.5 / 3;１２．５", "t,x / 1,101325.5 / 2,1000.5 / 3,12.5")]
    [TestCase("Heights / 1 100.5 / 2 200.5", ", / 1,100.5 / 2,200.5")]
    public void It_reads_as_it_comes(string text, string csv) => Assert.That(Parse(text).ToCsv(), Is.EqualTo(Lines(csv)));

    [TestCase("t u / 1 2 / Restarting from step 1 / 2 3", "line 3")]
    [TestCase("t u w / 0 1 2 / 1 2 3 /  / 2 3", "line 5")]
    [TestCase("t,u / 1,2 /  / Fatal error in step 2", "as after a crash")]
    [TestCase("100 2 / 1 0.5 3 / 2 0.5 4 / 200 2 / 1 0.5 3 / 2 0.5 4", "--text")]
    [TestCase("t u / 1 2 / a / b / c / d / e / f / g / h / i / j / k", "--block WORD")]
    public void What_is_no_table_is_refused(string text, string says) =>
        Assert.That(() => Parse(text), Throws.TypeOf<InputException>().With.Message.Contains(says));

    [Test]
    public void A_dash_for_a_first_rate_leaves_its_column_numeric() =>
        Assert.That(Parse("h,p / 1,- / 0.5,2")["p"].Numbers, Is.EqualTo(new[] { double.NaN, 2 }));

    [Test]
    public void Digits_that_make_no_number_draw_a_note() => Assert.That(Parse("t;x / 1;12 34,5").Notes, Has.Some.Contains("read as text"));

    [TestCase("Drag = 0.312 /  / x,u / 1,2", "Drag", 0.312)]
    [TestCase("Run of 3 May, Re = 100, drag force = 1.5e-3 N / x u / 1 2", "drag force", 1.5e-3)]
    [TestCase("keff = 1,0021;; / x;u;w / 1;2;3", "keff", 1.0021)]
    [TestCase("keff = 1.0021 +/- 0.0003 / x,u / 1,2", "keff", 1.0021)]
    [TestCase("x,u / 1,2 / The final energy = -2.5.", "The final energy", -2.5)]
    [TestCase("dt=0.5 / 1 2 3", "dt", 0.5)]
    public void A_value_beside_the_table_is_kept(string text, string name, double value) =>
        Assert.That(Parse(text)[name].Numbers, Is.EqualTo(new[] { value }));

    [Test]
    public void A_block_is_cut_from_a_log_across_warnings_and_repeats()
    {
        using var scratch = new Scratch();
        var table = Table.ReadBlock(scratch.Write("log", Lines(Log)), "Step");
        Assert.That(table.ToCsv(), Is.EqualTo(Lines("Step,T,E / 0,3,-6.5 / 50,1.5,-4.5 / 100,1.25,-4 / 150,1,-3.5")));
        Assert.That(table.Origin.Asides.Places, Is.EqualTo("lines 1-3, 7, 9, 11, 15"));
    }

    [TestCase(Log, "Time", "no line that starts with 'Time'")]
    [TestCase("Step T / 0 1 / Step P / 0 2", "Step", "lines 1 and 3 head different tables")]
    [TestCase("Start / Step T E / 0 1 2 / 1 2 3 / 2 3", "Step", "line 5")]
    public void A_block_that_is_missing_ambiguous_or_cut_short_is_refused(string log, string word, string says)
    {
        using var scratch = new Scratch();
        Assert.That(() => Table.ReadBlock(scratch.Write("log", Lines(log)), word),
            Throws.TypeOf<InputException>().With.Message.Contains(says));
    }

    [TestCase("=1+1", "'=1+1")]
    [TestCase("@SUM(A1)", "'@SUM(A1)")]
    [TestCase("-2+3", "'-2+3")]
    [TestCase("+cmd|x", "'+cmd|x")]
    [TestCase("'=1", "''=1")]
    [TestCase("a\u001B[2J\u202Eb", @"'a\u001B[2J\u202Eb")]
    [TestCase(@"'a\u001B", @"''a\u005Cu001B")]
    [TestCase("'tis", "'tis")]
    [TestCase("-", "-")]
    public void Text_stays_text_in_a_spreadsheet_and_reads_back_as_itself(string text, string cell)
    {
        var csv = new Table(Column.Of("n", [-1.5]), Column.Of(text, [text])).ToCsv();
        Assert.That(csv, Is.EqualTo($"n,{cell}\n-1.5,{cell}\n"));
        var read = Table.Parse(csv, headerRow: 1).Columns[1];
        Assert.That((read.Name, read.Text(0)), Is.EqualTo((text, text)));
    }
}
