using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Verification.Figures;

namespace EquationFree.Studies.Coarse;

/// <summary>The figures of a user's curve: its diagram, and with it the growth rates along a branch, or portraits of cycles.</summary>
internal static class CurveFigures
{
    /// <summary>The most growth rates that are drawn. A complex pair has two, which coincide.</summary>
    private const int MostRates = 4;

    /// <summary>The most variables that get a panel, so that a figure fits a few pages.</summary>
    private const int MostPanels = 12;

    /// <summary>
    /// The plot of the rates reaches down to this many times the size of the leading one, or fast modes would flatten it.
    /// </summary>
    private const double Depth = 2;

    /// <summary>
    /// A coordinate that varies by less than this share of its scale is constant, and is shown with the second share about it.
    /// </summary>
    private const double Constant = 1e-5, AboutConstant = 0.05;

    /// <summary>A multiplier whose error is above this share of it has no rate worth drawing.</summary>
    private const double Rough = 0.1;

    public static IEnumerable<Figure> Of(TracedCurve curve, CurveColumns columns)
    {
        var (points, parameter) = (curve.Points, columns.Position.Count - 1);
        Axis AxisOf(int i) => CurveFigures.AxisOf(curve, columns, i) with { Range = RangeIfConstant(points, columns.Variables, i) };
        var errors = curve.IsRandom ? BandOf(curve) : null;
        Series[] Band(int y, int x) => errors is null
            ? []
            : [Diagram.Band([.. points.Select(point => (point.Node.Position[x], point.Node.Position[y]))], errors.Select(error => error[y]))
                with { Widths = [.. errors.Select(error => error[x])] }];
        List<Series> Lines(int y, int x) => Diagram.Lines(points, columns.Plane(x, y));
        Panel Against(int y, int x) =>
            new(AxisOf(x), AxisOf(y), [.. Band(y, x), .. Lines(y, x)]) { Annotations = Diagram.Labels(points, columns.Plane(x, y)) };

        // A cycle's extremes share a panel, and its labels stand at the greater.
        Panel OfVariable(Variable variable) => columns.Strands(variable, points) switch
        {
            [var least, var greatest] => Against(greatest, parameter) with
            {
                Y = new Axis(variable.Name),
                Series = [.. Diagram.Merged([.. Lines(least, parameter), .. Lines(greatest, parameter)])],
            },
            var only => Against(only[0], parameter),
        };

        // What the curve has beside its variables, a period or a frequency, comes last in the position but for the parameters.
        var own = parameter - columns.Parameters.Length;
        var panels = columns.Variables.All.Take(MostPanels).Select(OfVariable).ToList();
        if (own >= columns.Variables.Columns.Length)
            panels.Add(Against(own, parameter));
        var title = $"The {columns.Kind.Noun} {curve.Name}"
            + (columns.Variables.All.Count > MostPanels ? Invariant($" (the first {MostPanels} variables)") : "");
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

        if (columns.Variables.HasFields && points.Count > 0)
            yield return Multipliers(curve);
    }

    /// <summary>The axis of a coordinate, which is logarithmic for a parameter whose decades matter.</summary>
    public static Axis AxisOf(TracedCurve curve, CurveColumns columns, int coordinate) => new(
        columns.Position[coordinate].Name,
        curve.Points is [{ Node.Problem: var problem }, ..] && columns.Position.Count - coordinate <= columns.Parameters.Length
            && problem.Free[^(columns.Position.Count - coordinate)] is { SpansDecades: true, Lower: > 0 });

    // An axis that fits a constant coordinate would show nothing but its errors.
    private static (double, double)? RangeIfConstant(IReadOnlyList<CurvePoint> points, Variables variables, int coordinate)
    {
        if (points.Count == 0)
            return null;
        var values = points.Select(point => variables.Summarise(point.Node.Position)[coordinate]).ToList();
        var scale = points.Min(point => variables.Summarise(point.Node.PointScales)[coordinate]);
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

    private static Figure Multipliers(TracedCurve curve)
    {
        const int Chords = 90;
        Marker[] markers = [Marker.Circle, Marker.Cross, Marker.Diamond, Marker.Dot, Marker.Square];
        var named = curve.Points.Where(point => point.Label != PointLabel.None).Zip(Diagram.Names(curve.Points)).ToList();
        var shown = (named.Exists(each => each.First.Label.IsBifurcation()) ? named.Where(each => each.First.Label.IsBifurcation()) : named)
            .Zip(markers, (each, marker) =>
                new Series(each.Second, [.. each.First.Multipliers.Select(value => (value.Real, value.Imaginary))], Line.None, marker));
        var circle = Enumerable.Range(0, Chords + 1).Select(k => (Math.Cos(Math.Tau * k / Chords), Math.Sin(Math.Tau * k / Chords)));
        return new Figure(
            $"{curve.Name}.spectrum",
            $"The leading multipliers over delta at the first special points of {curve.Name}. A mode grows if its multiplier is outside "
            + "the dotted unit circle. Modes that decay faster are not sought.",
            new Panel(new Axis("real part"), new Axis("imaginary part"), [.. shown, new(null, [.. circle], Line.Dotted) { Colour = Series.Black }]));
    }

    private static Panel GrowthRates(IReadOnlyList<CurvePoint> points, Axis parameter)
    {
        // A subspace has only its slow modes, and the fastest of those too roughly for a logarithm.
        static bool IsKnown(Spectrum spectrum, int k) =>
            k < spectrum.Modes.Length && (k == 0 || spectrum.Rest == 0 || spectrum[k].Error < Rough * spectrum[k].Multiplier.Magnitude);
        static double Rate(CurvePoint point, int k) =>
            IsKnown(point.Node.Spectrum, k) ? Math.Log(point.Multipliers[k].Magnitude) / point.Node.Problem.Delta : double.NaN;
        Series RateSeries(int k) => new(Invariant($"rate {k + 1}"), [.. points.Select(point => (point.Parameters[0], Rate(point, k)))])
        {
            Marker = k == 0 ? Marker.Dot : Marker.None,
            Colour = k,
        };
        var rates = Enumerable.Range(0, Math.Min(MostRates, points.Max(point => point.Multipliers.Count))).Reverse()
            .Select(RateSeries).ToList();
        var values = points.Select(point => point.Parameters[0]).ToList();
        var zero = new Series(null, [(values.Min(), 0), (values.Max(), 0)], Line.Dotted) { Colour = Series.Black };

        var leading = points.Select(point => point.GrowthRate).Where(double.IsFinite).ToList();
        var (deepest, floor) = (rates.SelectMany(rate => rate.Points).Select(point => point.Y).Aggregate(double.MinNumber), -Depth * leading.Max(Math.Abs));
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
