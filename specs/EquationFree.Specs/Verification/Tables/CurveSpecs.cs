using EquationFree.Verification;
using EquationFree.Verification.Tables;
using static EquationFree.Specs.Verification.Tables.Text;

namespace EquationFree.Specs.Verification.Tables;

[Parallelizable(ParallelScope.All)]
public class CurveSpecs
{
    private const string Branch = "p,x,stable,label / 0,2,true,EP / 1,1,true,LP / 0,0,false,EP";

    private static readonly CompareOptions Curve = new() { Pairing = Pairing.AsCurve("x", "y"), Atol = 1e-3 };

    private static Table Of(IEnumerable<(double X, double Y)> points) =>
        new(Column.Of("x", points.Select(point => point.X)), Column.Of("y", points.Select(point => point.Y)));

    private static IEnumerable<(double X, double Y)> Parabola(int count, double shift = 0) =>
        Enumerable.Range(0, count).Select(i => 2.0 * i / (count - 1) - 1).Select(y => (y * y + shift, y));

    [Test]
    public void A_fold_sampled_otherwise_and_in_reverse_is_the_same() =>
        Assert.That(TableComparison.Of(Of(Parabola(41)), Of(Parabola(57).Reverse()), Curve).Matches);

    [Test]
    public void A_fold_that_moved_differs_where_and_by_as_much_as_it_did()
    {
        var comparison = TableComparison.Of(Of(Parabola(41)), Of(Parabola(57, 0.005)), Curve);
        Assert.That(comparison.ShareUsed, Is.EqualTo(5).Within(0.1));
        Assert.That(comparison.Suggestion, Does.Match("^--atol 0.005[01]?$"));
        Assert.That(comparison.ToFigure("fold", "").Panels[0].Series[^1].Points[0].Y, Is.EqualTo(0).Within(0.06));
    }

    [TestCase("x,y / 1,2 / 2,3", "x,y / 1,2", "expected point x = 2, y = 3")]
    [TestCase("x,y / 1,2", "x,y / 1,2 / 2,3", "actual point x = 2, y = 3")]
    [TestCase("x,y / 0,0 / 2,2", "x,y / 0,0 / 1,NaN / 2,2", "not finite")]
    [TestCase("x,y / 0,0 / 1,NaN", "x,y / 0,0 / 1,inf", "expected NaN, actual Infinity")]
    [TestCase("x,y / 0,0 / 5,NaN / 2,2", "x,y / 0,0 / 1,1 / 5,NaN / 2,2", "actual point x = 1, y = 1")]
    [TestCase("x,y / 0,0", "x,y / NaN,NaN", "not finite")]
    [TestCase("x,y / 0,0 / 1,1", "x,y / 0,0 / 1,oops", "'oops' in row 2")]
    [TestCase("x,y / 0,0", "x,z / 0,0", "'y' is only in the expected table")]
    public void These_curves_differ(string expected, string actual, string says)
    {
        var comparison = Compare(expected, actual, Curve);
        Assert.That(comparison.Matches, Is.False);
        Assert.That(comparison.ToString(), Does.Contain(says));
    }

    [Test]
    public void A_relative_tolerance_refers_to_the_expected_curve() =>
        Assert.That(Compare("x,y / 0,1 / 2,1", "x,y / 0,1 / 1,1000 / 2,1", Curve with { Rtol = 1 }).Matches, Is.False);

    [Test]
    public void A_point_on_a_chord_needs_no_absolute_tolerance() =>
        Assert.That(Compare("x,y / -0.1,-0.3 / 0.2,0.6", "x,y / -0.1,-0.3 / 0,0 / 0.2,0.6", Curve with { Atol = 0 }).Matches);

    [Test]
    public void Other_columns_are_named_as_not_compared_and_take_no_tolerance()
    {
        Assert.That(Compare("x,y,z / 0,0,1", "x,y,z / 0,0,2", Curve).ToString(), Does.Match("^Same.*\nNot compared: 'z'"));
        var idle = Curve with { ColumnAtol = new Dictionary<string, double> { ["z"] = 1 } };
        Assert.That(() => Compare("x,y,z / 0,0,1", "x,y,z / 0,0,2", idle), Throws.TypeOf<InputException>());
    }

    [Test]
    public void The_search_finds_what_trying_every_segment_finds([Range(1, 4)] int seed)
    {
        var random = new Random(seed);
        (double X, double Y)[] Walk(int count) =>
            [.. Enumerable.Range(0, count)
                .Select(i => (Math.Cos(20.0 * i / count) + 0.1 * random.NextDouble(), Math.Sin(31.0 * i / count)))];
        static double Apart((double X, double Y)[] points, (double X, double Y)[] line) => points.Max(point => line.Zip(line[1..]).Min(
            ends => Enumerable.Range(0, 11).Min(t => Math.Max(
                Math.Abs(double.Lerp(ends.First.X, ends.Second.X, t / 10.0) - point.X),
                Math.Abs(double.Lerp(ends.First.Y, ends.Second.Y, t / 10.0) - point.Y)))));

        var (expected, actual) = (Walk(300), Walk(270));
        var sampled = Math.Max(Apart(expected, actual), Apart(actual, expected));
        var found = TableComparison.Of(Of(expected), Of(actual), Curve with { Rtol = 0, Atol = seed % 2 == 0 ? 1 : 1e-3 }).ShareUsed;
        Assert.That(found * (seed % 2 == 0 ? 1 : 1e-3), Is.InRange(sampled - 0.008, sampled + 1e-12));
    }

    [Test]
    public void A_cycle_run_many_times_is_compared_within_the_limit_on_work()
    {
        static Table Laps(int count, double radius) =>
            Of(Enumerable.Range(0, count).Select(i => 3000.0 * i / (count - 1)).Select(t => (radius * Math.Cos(t), radius * Math.Sin(t))));
        Assert.That(TableComparison.Of(Laps(50_000, 1), Laps(50_777, 1), Curve).Matches);
        Assert.That(TableComparison.Of(Laps(5000, 1), Laps(5077, 1.1), Curve).Matches, Is.False);
    }

    [TestCase("p,x,stable,label,cost / 0,2,true,EP,1 / 0.5,1.5,true,,2 / 1,1,false,LP,3 / 0.5,0.5,false,,4 / 0,0,false,EP,5", "Same")]
    [TestCase("p,x,stable,label / 0,2,true,EP / 1,1,true,BP / 0,0,false,EP", "are 'EP BP EP', where 'EP LP EP' are expected")]
    [TestCase("p,x,stable,label / 0,2,true,EP / 0.9,1.1,true,LP / 1,1,true, / 0,0,false,EP", "(LP), column p: expected 1, actual 0.9")]
    [TestCase("p,x,stable,label / 0,2,true,EP / 1,1,true,LP / 0,0,true,EP", "The stability differs in row 3")]
    [TestCase("p,x,stable,label / 0,2,true,EP / 0.5,1.5,false, / 1,1,true,LP / 0,0,false,EP", "The stability differs in row 2")]
    [TestCase("p,x,label / 0,2,EP / 1,1,LP / 0,0,EP", "'stable' is only in the expected table")]
    public void A_branch_holds_its_special_points_and_its_stability(string actual, string says)
    {
        var comparison = Compare(Branch, actual, new() { Pairing = Pairing.AsBranch("p", "x"), Atol = 1e-3 });
        Assert.That(comparison.ToString(), Does.Contain(says));
        Assert.That(comparison.Matches, Is.EqualTo(says == "Same"));
    }
}
