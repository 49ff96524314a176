using EquationFree.Continuation;
using EquationFree.Verification.Figures;

namespace EquationFree.Studies.Coarse;

/// <summary>The figures of a user's curve: its diagram, and for a branch the growth rates along it.</summary>
internal static class CurveFigures
{
    /// <summary>The most growth rates that are drawn. A complex pair has two, which coincide.</summary>
    private const int MostRates = 4;

    /// <summary>
    /// The plot of the rates reaches down to this many times the size of the leading one, or fast modes would flatten it.
    /// </summary>
    private const double Depth = 2;

    public static IEnumerable<Figure> Of(TracedCurve curve, CurveColumns columns)
    {
        string[] names = [.. columns.Variables, .. columns.Parameters];
        var (points, parameter) = (curve.Points, names.Length - 1);
        Axis AxisOf(int i) => new(names[i], i >= columns.Variables.Length && points.Count > 0
            && points[0].Node.Problem.Free[i - columns.Variables.Length] is { SpansDecades: true, Lower: > 0 });
        var measured = points.Select(curve.Measure).Select(point => point.Healed.Concat(point.Parameters).ToList()).ToList();

        // Error bars are at the last parameter's own value, so a band needs that on the horizontal axis.
        Series[] Band(int y, int x) => curve.IsRandom && x == parameter
            ? [Diagram.Band([.. measured.Select(point => (point[x].Value, point[y].Value))], measured.Select(point => point[y].Error))]
            : [];
        Panel Against(int y, int x) =>
            new(AxisOf(x), AxisOf(y), [.. Band(y, x), .. Diagram.Lines(points, x, y)]) { Annotations = Diagram.Labels(points, x, y) };

        var panels = Enumerable.Range(0, columns.Variables.Length).Select(y => Against(y, parameter));
        if (!columns.IsBranch)
        {
            yield return new Figure(curve.Name, $"The curve of folds {curve.Name}.", [
                curve.IsRandom ? Against(parameter - 1, parameter) : Against(parameter, parameter - 1), .. panels]);
            yield break;
        }

        var undecided = points.All(point => point.IsDecided) ? "" : ", and dotted where that is undecided";
        yield return new Figure(
            curve.Name, $"The branch {curve.Name} in healed variables: solid where stable, dashed where not{undecided}.", [.. panels]);
        if (points.Any(point => double.IsFinite(point.GrowthRate)))
        {
            yield return new Figure(
                $"{curve.Name}.growth_rates",
                $"The leading growth rates along the branch {curve.Name}, with a dot at each point. It is stable where all are below zero. "
                + "The two rates of an oscillation coincide.",
                GrowthRates(points, AxisOf(parameter)));
        }
    }

    private static Panel GrowthRates(IReadOnlyList<CurvePoint> points, Axis parameter)
    {
        static double Rate(CurvePoint point, int k) => Math.Log(point.Multipliers[k].Magnitude) / point.Node.Problem.Delta;
        Series RateSeries(int k) => new(Invariant($"rate {k + 1}"), [.. points.Select(point => (point.Parameters[0], Rate(point, k)))])
        {
            Marker = k == 0 ? Marker.Dot : Marker.None,
            Colour = k,
        };
        var rates = Enumerable.Range(0, Math.Min(MostRates, points[0].Multipliers.Count)).Reverse().Select(RateSeries).ToList();
        var values = points.Select(point => point.Parameters[0]).ToList();
        var zero = new Series(null, [(values.Min(), 0), (values.Max(), 0)], Line.Dotted) { Colour = Series.Black };

        var leading = points.Select(point => point.GrowthRate).Where(double.IsFinite).ToList();
        var (deepest, floor) = (rates[0].Points.Min(point => point.Y), -Depth * leading.Max(Math.Abs));
        var top = Math.Max(0, leading.Max()) - floor / 20;
        return new Panel(
            parameter, new Axis("growth rate") { Range = deepest < floor && floor < 0 ? (floor, top) : null }, [zero, .. rates])
        {
            Annotations =
            [
                .. points.Where(point => point.Label != PointLabel.None).Zip(Diagram.Names(points))
                    .Where(named => named.First.Label.IsBifurcation())
                    .Select(named => new Annotation(named.Second, named.First.Parameters[0], 0)),
            ],
        };
    }
}
