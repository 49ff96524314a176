using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Fitting;

namespace EquationFree.Continuation.Fits;

/// <summary>Something about a curve that noise has left open.</summary>
/// <param name="Row">The first point that it concerns.</param>
/// <param name="Labels">The kinds of point whose number it leaves in doubt.</param>
/// <param name="Reason">What it is, as a sentence.</param>
/// <param name="Goals">What would decide it.</param>
internal sealed record Doubt(int Row, IReadOnlyList<PointLabel> Labels, string Reason, IReadOnlyList<Goal> Goals)
{
    /// <summary>The points whose labels are likely to be the work of noise.</summary>
    public IReadOnlyList<int> Spurious { get; init; } = [];

    /// <summary>Whether the curve may go on where it seems to end.</summary>
    public bool IsAboutAnEnd { get; init; }
}

/// <summary>Finds what the runs so far do not decide about a curve.</summary>
/// <param name="points">The curve.</param>
/// <param name="isClosed">Whether it is a loop.</param>
/// <param name="margin">The multiple of its error by which a test function has to stand clear of zero.</param>
internal sealed class Doubts(IReadOnlyList<FittedPoint> points, bool isClosed, double margin)
{
    /// <summary>An undecided stretch about one bifurcation is taken to hold no more, if its scaled length is at most this.</summary>
    private const double ShortStretch = 0.25;

    /// <summary>An end is in doubt if it is uncertain by more than this scaled distance: the curve may only graze its limit.</summary>
    private const double Grazing = 0.1;

    /// <summary>
    /// The same on the edge of the domain. No run starts beyond that, so there a fit that wavers is as likely to cross as the curve is.
    /// </summary>
    private const double GrazingTheDomain = 0.01;

    private Problem Problem => points[0].Node.Problem;

    public IEnumerable<Doubt> All(IReadOnlyList<Crossing> crossings, IReadOnlyList<double> requested) =>
        Problem.Bifurcations.Where(kind => kind != PointLabel.Fold).SelectMany(InStretches)
            .Concat(crossings.SelectMany(AtCrossing)).Concat(AtEnds()).Concat(AtFolds(requested)).Concat(OnRoughFits())
            .OrderBy(doubt => doubt.Row);

    // The kind of test function whose zero a point is, over delta. A fold and a crossing are the work of the same mode.
    private static bool IsOfKind(Node node, PointLabel kind) => node.Label.IsBifurcation()
        && kind == (node.Label == PointLabel.Fold || node.Approach != Approach.Corrector ? PointLabel.BranchPoint : node.Label);

    private IEnumerable<Doubt> InStretches(PointLabel kind)
    {
        bool IsOpen(int row) => row >= 0 && row < points.Count && (IsOfKind(points[row].Node, kind) || Undecided(row, kind).Any()
            || (kind == PointLabel.BranchPoint && points[row].Node.Approach == Approach.Intersection));
        var rows = Enumerable.Range(0, points.Count).Where(IsOpen).ToList();
        return rows.Where(row => !IsOpen(row - 1)).Zip(rows.Where(row => !IsOpen(row + 1)))
            .Select(stretch => InStretch(kind, stretch.First, stretch.Second)).OfType<Doubt>();
    }

    private IEnumerable<Indicator> Undecided(int row, PointLabel kind) => points[row].Indicators
        .Where(indicator => indicator.Hides.Contains(kind) && !(Math.Abs(indicator.Value) > margin * indicator.Error.Width));

    private Doubt? InStretch(PointLabel kind, int first, int last)
    {
        var rows = Enumerable.Range(first, last - first + 1).ToList();
        var labelled = rows.FindAll(row => IsOfKind(points[row].Node, kind));
        var crossings = labelled.FindAll(row => points[row].Node.Approach == Approach.Intersection);
        var length = rows.Skip(1).Sum(row => points[row].Node.Metric.Length(points[row].Node.Position - points[row - 1].Node.Position));
        var isAtEnd = !isClosed
            && new[] { 0, points.Count - 1 }.Any(end => rows.Contains(end) && points[end].Node.Approach != Approach.Intersection);
        var isAlone = length <= ShortStretch && !isAtEnd && labelled.All(row => !Undecided(row, kind).Any());
        if (isAlone && labelled.Count == 1)
            return null;

        var (from, to) = (Place(first), Place(last));
        var place = from == to ? $"At {from}" : $"From {from} to {to}";
        if (isAlone && labelled.Count == 2 && crossings.Count == 1)
        {
            const string Tip =
                "the branch turns where another crosses, as at a pitchfork. No number of runs can tell that from a fold nearby";
            return new Doubt(first, [PointLabel.Fold], $"{place}, {Tip}.", []) { Spurious = [.. labelled.Except(crossings)] };
        }

        var open = rows.SelectMany(row => Undecided(row, kind).Select(indicator => (Row: row, Indicator: indicator))).ToList();
        var labels = open.SelectMany(each => each.Indicator.Hides).Concat(labelled.Select(row => points[row].Node.Label)).Append(kind);

        // Over an even number of steps, a flip looks like a crossing.
        if (kind == PointLabel.BranchPoint && new Clock(Problem.Stepper, Problem.Delta).IsEven)
            labels = labels.Append(PointLabel.PeriodDoubling);
        var what = kind == PointLabel.Cusp ? "the fold's curvature" : "a growth rate";
        return new Doubt(first, [.. labels.Distinct()], $"{place}, {what} is within its noise of zero.", [.. Deciding(open, labelled)])
        {
            Spurious = labelled.Count % 2 == 0 && crossings.Count == 0 && !isAtEnd ? labelled : [],
        };
    }

    // With no label, every point has to be decided. Labels cut the stretch into parts, and one decided point in each will do.
    private IEnumerable<Goal> Deciding(List<(int Row, Indicator Indicator)> open, List<int> labelled)
    {
        Goal ToDecide(int row, Indicator sign) => points[row].Response.Goal(sign.Row, sign.Error, Math.Abs(sign.Value) / margin);

        var goals = open.ConvertAll(each => (each.Row, Goal: ToDecide(each.Row, each.Indicator) with { IsSlope = true }));
        return labelled.Count == 0
            ? goals.Select(each => each.Goal)
            : goals.GroupBy(each => labelled.Count(row => row < each.Row))
                .Select(part => part.Select(each => each.Goal).MinBy(goal => goal.Need)!);
    }

    private IEnumerable<Doubt> AtCrossing(Crossing crossing)
    {
        const double Near = 0.5;
        var row = Enumerable.Range(0, points.Count).MinBy(k => crossing.Region.Radius([.. points[k].Node.Position]));
        if (crossing.Goal is { } goal && crossing.Region.Radius([.. points[row].Node.Position]) < Near)
        {
            yield return new Doubt(
                row, Problem.Bifurcations, $"At {Place(row)}, noise hides whether two branches cross or pass each other by.", [goal]);
        }
    }

    private IEnumerable<Doubt> AtEnds() =>
        from row in Enumerable.Range(0, points.Count)
        let point = points[row]
        where point.Node.Label == PointLabel.End && point.Node.Plane.Coordinate < Problem.Variables
        let wanted = (IsOnDomain(point.Node) ? GrazingTheDomain : Grazing) * point.Node.Metric.Scales
        let goals = point.Errors.Select((_, i) => point.Goal(i, wanted[i])).Where(goal => goal.Need > 1).ToList()
        where goals.Count > 0
        select new Doubt(row, [.. Problem.Bifurcations, PointLabel.End], $"At {Place(row)}, noise hides whether the curve ends.", goals)
        {
            IsAboutAnEnd = true,
        };

    // An end on an absorbing bound is a crossing, and is judged as one.
    private bool IsOnDomain(Node end) => end is { Approach: Approach.Corrector, Plane: { Coordinate: { } i, Offset: var bound } }
        && (bound == Problem.Bounds.Lower[i] || bound == Problem.Bounds.Upper[i]);

    // A fit that misses a feature is left only if it cannot shrink any more, or the runs are spent.
    private IEnumerable<Doubt> OnRoughFits() => Enumerable.Range(0, points.Count).Where(row => points[row].Response.MissesAFeature).Take(1)
        .Select(row => new Doubt(
            row,
            [.. Problem.Bifurcations, PointLabel.End, PointLabel.Requested],
            $"Near {Place(row)}, the runs show a feature that is too narrow for the fit. Raise max_runs, or shorten delta. If the model "
            + "jumps there, end the curve before it.",
            []));

    // A curve that turns back at about the end of its range, or at a requested value, may or may not get there.
    private IEnumerable<Doubt> AtFolds(IReadOnlyList<double> requested) =>
        from row in Enumerable.Range(0, points.Count)
        let node = points[row].Node
        where node.Label is PointLabel.Fold or PointLabel.Cusp
        from value in requested.Union([Problem.Free[^1].Lower, Problem.Free[^1].Upper])
        let goal = points[row].Goal(Problem.Parameter, Math.Abs(node.Position[Problem.Parameter] - value) / margin)
        where goal.Need > 1
        let isEnd = value == Problem.Free[^1].Lower || value == Problem.Free[^1].Upper
        select new Doubt(
            Math.Max(0, row - 1),
            isEnd ? [.. Problem.Bifurcations, PointLabel.End, PointLabel.Requested] : [PointLabel.Requested],
            Invariant($"Noise hides whether the curve gets to {Problem.Free[^1].Name} = {value:g6} before it turns back."),
            [goal]);

    private string Place(int row) => Invariant($"{Problem.Free[^1].Name} = {points[row].Node.Position[Problem.Parameter]:g4}");
}
