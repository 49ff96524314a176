using EquationFree.Continuation;
using EquationFree.Verification.Figures;

namespace EquationFree.Studies.Coarse;

/// <summary>The figures of a user's curve: its diagram, and with it the growth rates along a branch, or portraits of cycles.</summary>
internal static class CurveFigures
{
    /// <summary>The most growth rates that are drawn. A complex pair has two, which coincide.</summary>
    private const int MostRates = 4;

    /// <summary>
    /// The plot of the rates reaches down to this many times the size of the leading one, or fast modes would flatten it.
    /// </summary>
    private const double Depth = 2;

    /// <summary>
    /// A coordinate that varies by less than this share of its scale is constant, and is shown with the second share about it.
    /// </summary>
    private const double Constant = 1e-5, AboutConstant = 0.05;

    public static IEnumerable<Figure> Of(TracedCurve curve, CurveColumns columns)
    {
        var (points, parameter) = (curve.Points, columns.Position.Count - 1);
        Axis AxisOf(int i) => CurveFigures.AxisOf(curve, columns, i) with { Range = RangeIfConstant(points, i) };
        var errors = curve.IsRandom ? BandOf(curve) : null;
        Series[] Band(int y, int x) => errors is null
            ? []
            : [Diagram.Band([.. points.Select(point => (point.Node.Position[x], point.Node.Position[y]))], errors.Select(error => error[y]))
                with { Widths = [.. errors.Select(error => error[x])] }];
        Panel Against(int y, int x) =>
            new(AxisOf(x), AxisOf(y), [.. Band(y, x), .. Diagram.Lines(points, x, y)]) { Annotations = Diagram.Labels(points, x, y) };

        // A cycle's extremes share a panel, and its labels stand at the greater.
        Panel OfVariable(string name, int i) => Diagram.Strands(points, i) is [var least, var greatest]
            ? Against(greatest, parameter) with
            {
                Y = new Axis(name),
                Series = [.. Diagram.Merged([.. Diagram.Lines(points, parameter, least), .. Diagram.Lines(points, parameter, greatest)])],
            }
            : Against(i, parameter);

        // What the curve has beside its variables, a period or a frequency, comes last in the position but for the parameters.
        var own = parameter - columns.Parameters.Length;
        var panels = columns.Variables.Select(OfVariable).ToList();
        if (own >= columns.Variables.Length)
            panels.Add(Against(own, parameter));
        var title = $"The {columns.Kind.Noun} {curve.Name}";
        if (!columns.Kind.HasStability)
        {
            yield return new Figure(
                curve.Name,
                $"{title}.",
                [Against(parameter, parameter - 1), .. panels]);
            yield break;
        }

        if (columns.Kind == CurveKind.Cycles)
        {
            yield return new Figure(curve.Name, $"{title} in healed variables, and their period. {Diagram.KeyOfCycles}", panels);
            if (Portraits.Of(curve, columns) is { } portraits)
                yield return portraits;
            yield break;
        }

        var undecided = points.All(point => point.IsDecided) ? "" : ", and dotted where that is undecided";
        yield return new Figure(
            curve.Name, $"{title} in healed variables: solid where stable, dashed where not{undecided}.", [.. panels]);
        if (points.Any(point => double.IsFinite(point.GrowthRate)))
        {
            yield return new Figure(
                $"{curve.Name}.growth_rates",
                $"The leading growth rates along the branch {curve.Name}, with a dot at each point. It is stable where all are below zero. "
                + "The two rates of an oscillation coincide.",
                GrowthRates(points, AxisOf(parameter)));
        }
    }

    /// <summary>The axis of a coordinate, which is logarithmic for a parameter whose decades matter.</summary>
    public static Axis AxisOf(TracedCurve curve, CurveColumns columns, int coordinate) => new(
        columns.Position[coordinate].Name,
        curve.Points is [{ Node.Problem: var problem }, ..] && coordinate >= problem.FirstParameter
            && problem.Free[coordinate - problem.Variables] is { SpansDecades: true, Lower: > 0 });

    // An axis that fits a constant coordinate would show nothing but its errors.
    private static (double, double)? RangeIfConstant(IReadOnlyList<CurvePoint> points, int coordinate)
    {
        if (points.Count == 0)
            return null;
        var values = points.Select(point => point.Node.Position[coordinate]).ToList();
        var scale = points.Min(point => point.Node.Metric.Scales[coordinate]);
        return values.Max() - values.Min() < Constant * scale
            ? (values[0] - AboutConstant * scale, values[0] + AboutConstant * scale)
            : null;
    }

    // Each point's errors across the curve. Those of the table are at its own parameter, and so have spikes beside a fold.
    private static List<double[]> BandOf(TracedCurve curve)
    {
        var audited = curve.Audit?.Points.ToDictionary(point => point.Row) ?? [];
        return [.. curve.Points.Select((point, row) => (audited.GetValueOrDefault(row)?.Error ?? point.Node.Uncertainty).ToArray())];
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
