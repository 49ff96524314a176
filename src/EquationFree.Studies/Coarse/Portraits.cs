using EquationFree.Continuation;
using EquationFree.Verification.Figures;

namespace EquationFree.Studies.Coarse;

/// <summary>Draws a few cycles of a curve: in the plane of two variables, and over time.</summary>
internal static class Portraits
{
    /// <summary>The most cycles that are drawn. Those that were asked for come first, and the rest are spread along the curve.</summary>
    private const int Most = 5;

    public static Figure? Of(TracedCurve curve, CurveColumns columns)
    {
        var chosen = Chosen([.. curve.Points.Where(point => !point.Node.IsInferred)]);
        if (chosen.Count == 0)
            return null;

        Series Drawn(CurvePoint point, int k, Func<(double Time, IReadOnlyList<double> State), (double, double)> place) => new(
            Invariant($"{columns.Parameters[0]} = {point.Parameters[0]:g5}"),
            [.. point.Cycle!.Path.Select(place)],
            !point.IsDecided ? Line.Dotted : point.IsStable ? Line.Solid : Line.Dashed)
        {
            Colour = k,
        };
        Panel PanelOf(string x, string y, Func<(double Time, IReadOnlyList<double> State), (double, double)> place) =>
            new(new Axis(x), new Axis(y), [.. chosen.Select((point, k) => Drawn(point, k, place))]);
        var overTime = PanelOf("time", columns.Variables.Names[0], at => (at.Time, at.State[0]));
        var caption = $"Some cycles of {curve.Name} in healed variables: solid where stable, dashed where not.";
        if (columns.Variables.Names.Length == 1)
            return new Figure($"{curve.Name}.portraits", caption, overTime);

        var other = Enumerable.Range(1, columns.Variables.Names.Length - 1).MaxBy(i => chosen.Sum(point => Openness(point.Cycle!, i)));
        var inPlane = PanelOf(columns.Variables.Names[0], columns.Variables.Names[other], at => (at.State[0], at.State[other]));
        return new Figure($"{curve.Name}.portraits", caption, inPlane, overTime);
    }

    private static List<CurvePoint> Chosen(List<CurvePoint> points)
    {
        var lengths = new double[points.Count];
        for (var k = 1; k < points.Count; k++)
            lengths[k] = lengths[k - 1] + points[k].Node.Metric.Length(points[k].Node.Position - points[k - 1].Node.Position);
        var asked = Enumerable.Range(0, points.Count).Where(k => points[k].Label == PointLabel.Requested).Take(Most).ToList();
        var plain = Enumerable.Range(0, points.Count).Where(k => !points[k].Label.IsBifurcation()).ToList();

        // Of the evenly spread places, those that are furthest from the cycles asked for.
        var spread = Enumerable.Range(1, plain.Count == 0 ? 0 : Most).Select(k => lengths[^1] * k / (Most + 0.5))
            .OrderByDescending(length => asked.Select(row => Math.Abs(lengths[row] - length)).DefaultIfEmpty().Min())
            .Select(length => plain.MinBy(row => Math.Abs(lengths[row] - length)));
        return [.. asked.Union(spread).Take(Most).Order().Select(row => points[row])];
    }

    // The area that a cycle encloses in the plane of the first variable and another, as a share of the rectangle about it.
    private static double Openness(Cycle cycle, int other)
    {
        var path = cycle.Path.Select(sample => sample.State).ToList();
        var area = path.Zip(path.Skip(1), (from, to) => (to[0] - from[0]) * (to[other] + from[other]) / 2).Sum();
        return double.MaxNumber(0, Math.Abs(area) / ((cycle.Maxima[0] - cycle.Minima[0]) * (cycle.Maxima[other] - cycle.Minima[other])));
    }
}
