using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>
/// Follows a curve of a random simulator. Each round follows it on the fits so far, which costs no runs, and then spends runs on the first
/// thing that is wanting: a start, a way on at an end, or an accuracy or a decision.
/// </summary>
/// <param name="expedition">The curve, as it would be followed on the simulator itself.</param>
/// <param name="survey">The fits and their budget.</param>
/// <param name="effort">What to aim at.</param>
/// <param name="startAt">How to find the first point from a guess of its position.</param>
internal sealed class Campaign(Expedition expedition, Survey survey, Effort effort, Func<Vector, Problem, Box, Outcome<Node>> startAt)
{
    /// <summary>Steps on a fit cost no runs, and short ones show where a sign is undecided.</summary>
    private const double MaxStep = 0.04;

    /// <summary>Chords are held to no less than this share of the least scale, which is below any noise that is worth a fit.</summary>
    private const double FinestChord = 3e-5;

    /// <summary>The curve goes on from an end only if one of its last so many points is known to this share of a fit's radius.</summary>
    private const int LastPoints = 3;
    private const double Trusted = 0.35;

    /// <summary>More runs are tried so often where no start is found, or where the tracer is stuck, before that is believed.</summary>
    private const int MostRetries = 4;

    /// <summary>The search for a start moves through at most this many patches.</summary>
    private const int MostMoves = 20;

    private readonly FurtherTimes furtherTimes = new(survey);
    private readonly StartSearch search = new();
    private List<Crossing> crossings = [];
    private Vector guess = Vector.Build.Dense(1);
    private double[]? firstStart;
    private int retries, moves;

    /// <summary>The latest curve; or the latest whole one, if the runs ended while a gap in it was being mended.</summary>
    public FittedCurve? Curve { get; private set; }

    /// <summary>The goals that were still open when the runs ended.</summary>
    public IReadOnlyList<Goal> Open { get; private set; } = [];

    private Atlas Atlas => survey.Atlas;

    private bool HasWholeCurve => Curve is { Traced.Failure: null } && survey.BearsOut(Curve.Simulator.Atlas);

    /// <summary>Returns null, or why the curve is not whole.</summary>
    public Failure? Run(Region first)
    {
        guess = first.Centre.ToVector();
        var (failure, walls) = (survey.Cover([new Patch(first)]), new Dictionary<int, Failure>());
        while (Atlas.Fits.Count > 0)
        {
            var (simulator, traced) = Trace();
            if (traced.Points.Count == 0)
            {
                failure ??= SeekStart(traced.Failure!);
                if (failure is not null)
                    break;
                continue;
            }

            effort.Allow(survey, PointsByQuotients(traced));
            firstStart ??= [.. traced.Points.MinBy(point => point.Node.Metric.Length(point.Node.Position - guess))!.Node.Position];

            // An end that cannot go on does not hold up the other.
            var ends = Ends(traced).Where(side => !walls.ContainsKey(side)).ToList();
            if (ends.Count > 0 && failure is null)
            {
                Extend(simulator, traced, ends, walls);
                failure = walls.Values.FirstOrDefault(wall => wall.Reason == FailureReason.OutOfRuns);
                continue;
            }

            failure = Ends(traced).Select(side => walls.GetValueOrDefault(side) ?? failure).FirstOrDefault();
            if (failure?.Reason == FailureReason.OutOfRuns && HasWholeCurve)
                return null;
            Curve = new FittedCurve(simulator, traced, expedition.Options.At, node => furtherTimes.Resolve(expedition.Problem, node));
            expedition.Options.Progress?.Invoke(traced.Points[^1]);
            Open = effort.Open(survey, Curve.Goals);
            if (Open.Count == 0 || survey.IsSpent)
                return failure;
            survey.Refine(Open);
            failure = null;
        }

        return HasWholeCurve ? null : failure;
    }

    // About how many points the curve would take by difference quotients: a few to start, and more for its length and its bifurcations.
    private static double PointsByQuotients(Branch traced)
    {
        const double ToStart = 8, Step = 0.1, PerBifurcation = 15;
        var nodes = traced.Points.Select(point => point.Node).ToList();
        return ToStart + nodes.Zip(nodes.Skip(1), (from, to) => to.Metric.Length(to.Position - from.Position)).Sum() / Step
            + PerBifurcation * nodes.Count(node => node.Label.IsBifurcation());
    }

    // -1 for the first point and 1 for the last, if the curve stops there for want of fits.
    private static IEnumerable<int> Ends(Branch traced) =>
        new[] { -1, 1 }.Where(side => traced.Points[side < 0 ? 0 : ^1].Label == PointLabel.GaveUp);

    // A crossing is first seen on a curve that has slid on to the other branch, so the curve is then followed again.
    private (FittedSimulator Simulator, Branch Traced) Trace()
    {
        var scales = expedition.Problem.Stepper.Model.Scales ?? [.. Atlas.Scales];
        var known = Curve?.Points[0].Node.Problem ?? expedition.Problem;
        var seeds = crossings.Select(crossing => crossing.Region.Centre.ToVector())
            .Select(position => (Position: position, known.MetricAt(position, scales).Scales)).ToList();
        crossings = Crossing.Near(Atlas, known, seeds);
        var traced = Follow(scales);
        var nodes = traced.Points.Select(point => point.Node).ToList();
        if (nodes.Count > 0 && known.HasStability)
        {
            var before = crossings.Count;
            crossings = Crossing.Near(Atlas, nodes[0].Problem, seeds.Concat(Crossing.Suspects(Atlas, nodes)));
            traced = crossings.Count > before ? Follow(scales) : traced;
        }

        return (new FittedSimulator(Atlas, known.Delta, crossings), traced);
    }

    private Branch Follow(double[] scales)
    {
        var (problem, options) = (expedition.Problem, expedition.Options);
        var finest = FinestChord * scales.Concat(problem.Free.Select(free => free.Width)).Min();
        var chords = options.ChordTolerance is var (absolute, relative) ? (Math.Max(absolute, finest), relative) : ((double, double)?)null;
        var model = problem.Stepper.Model with
        {
            Simulator = new FittedSimulator(Atlas, problem.Delta, crossings),
            IsFitted = true,
            Scales = scales,
            Reference = null,
        };
        return new Expedition(
            problem with { Stepper = new ImplicitStepper(model, 0) },
            options with { Progress = null, DifferenceStep = null, MaxStep = Math.Min(MaxStep, options.MaxStep), ChordTolerance = chords },
            (fitted, limits) => startAt(guess, fitted, limits))
        {
            Until = node => !survey.IsKnownAt([.. node.Position]),
        }.Run();
    }

    private Failure? SeekStart(Failure why)
    {
        // A start that was there under earlier fits is not looked for elsewhere.
        if (firstStart is { } known && retries < MostRetries)
        {
            retries++;
            return survey.ShrinkAt(known);
        }

        var onward = search.Toward(Atlas, guess, expedition.Problem.Variables);
        var way = onward - guess;
        guess = expedition.Problem.HasStability ? onward : guess;
        if (Atlas.Covers([.. guess]))
            return Retry([.. guess], why);
        moves++;
        return moves > MostMoves ? why : survey.Cover([survey.Beyond([.. guess], way)]);
    }

    private Failure? Retry(double[] position, Failure why)
    {
        retries++;
        return retries > MostRetries ? why : survey.Cover([new Patch(Atlas.Nearest(position).Region.MovedTo(position))], again: true);
    }

    private void Extend(FittedSimulator simulator, Branch traced, List<int> ends, Dictionary<int, Failure> walls)
    {
        var (nodes, patches, goals) = (traced.Points.Select(point => point.Node).ToList(), new List<Patch>(), new List<Goal>());
        foreach (var side in ends)
        {
            var end = side < 0 ? 0 : nodes.Count - 1;
            double[] position = [.. nodes[end].Position];
            var rows = Enumerable.Range(0, Math.Min(LastPoints, nodes.Count)).Select(k => end - side * k);
            var vague = rows.Select(row => Vagueness(new FittedPoint(simulator, nodes, row))).MinBy(goal => goal.Need)!;
            var wall =
                survey.IsInHole(position) ? survey.Probe(position) : Atlas.Covers(position) ? Retry(position, Stuck(nodes[end])) : null;
            if (wall is not null)
                walls[side] = wall;
            if (wall is not null || Atlas != simulator.Atlas)
                return;
            if (vague.Need > 1 && !survey.IsSpent)
                goals.Add(vague);
            else
                patches.Add(survey.Beyond(position, Outward(nodes, end, side)));
        }

        expedition.Options.Progress?.Invoke(traced.Points[ends[0] < 0 ? 0 : ^1]);
        if (goals.Count > 0)
            survey.Refine(goals);
        if (patches.Count > 0 && survey.Cover(patches) is { } failure)
            walls[ends.FirstOrDefault(side => !Atlas.Covers([.. nodes[side < 0 ? 0 : ^1].Position]), ends[0])] = failure;
    }

    private static Failure Stuck(Node end) => new(
        FailureReason.NotConverged,
        $"the fitted curve cannot be followed beyond {end.Place}, even with more runs. If the model jumps there, "
        + "end the curve by its range or limits. If it is strongly unstable there, shorten delta. Otherwise lengthen delta, or raise "
        + "max_points");

    // A tangent points the way that its tracer went, which is outward at either end, unless the end is the start.
    private static Vector Outward(List<Node> nodes, int end, int side) => nodes[end].Tangent * (nodes.Count == 1
        ? side
        : Math.Sign(nodes[end].Metric.Dot(nodes[end].Tangent, nodes[end].Position - nodes[end - side].Position)));

    // The coordinate that is least well known, against the size of the fit.
    private Goal Vagueness(FittedPoint point)
    {
        var widths = Atlas.Nearest([.. point.Node.Position]).Region.WidthsAt([.. point.Node.Position]);
        return widths.Select((width, i) => point.Goal(i, Trusted * width)).MaxBy(goal => goal.Need)!;
    }
}
