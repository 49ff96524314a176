using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Subspaces;
using EquationFree.Solving;

namespace EquationFree.Auditing;

/// <summary>Writes down what an audited curve states, as the plain data that the checker takes.</summary>
internal sealed class Statement(BranchAudit audit)
{
    /// <summary>A lifting that passes on less than this share of a change is treated as if it passed on this much.</summary>
    private const double LeastSurvival = 0.01;

    private readonly IReadOnlyList<CurvePoint> points = audit.Branch.Points;
    private readonly Problem problem = audit.Branch.Points[0].Node.Problem;
    private readonly int size = audit.Branch.Points[0].Healed.Count;

    private CoarseModel Model => problem.Stepper.Model;

    public StatedCurve Curve()
    {
        var subject = problem switch
        {
            FoldProblem => Subject.Folds,
            HopfProblem => Subject.HopfPoints,
            CycleProblem => Subject.Cycles,
            _ => Subject.Equilibria,
        };
        var limits = audit.Branch.Expedition.Limits(problem);
        return new StatedCurve(subject, Setting(), [.. points.Select((_, row) => Row(row))])
        {
            Limits = subject == Subject.Cycles ? [] : Intervals(limits),
            Ceiling = problem.OwnUnknowns > 0 ? problem.Free[0].Upper : double.PositiveInfinity,
            IsClosed = audit.Branch.IsClosed,
            ConservesSums = problem.Conserved.Count > 0,
            Origin = audit.Branch.Expedition.Origin,
        };
    }

    private static double[] Phases(double[] times) => [.. times.Skip(1).Select(time => time / times[^1])];

    private List<Interval> Intervals(Box box) => [.. box.Lower.Zip(box.Upper, (lower, upper) => new Interval(lower, upper)).Take(size)];

    private Setting Setting()
    {
        var variables = Model.LayoutOf(size).Fields
            .Select((field, k) => new Variable(audit.Options.Names?[k] ?? Invariant($"x{k + 1}"), field.First, field.Size));

        // A simulator that flips is a map, whether or not its user has said so.
        var flips = points.Any(point => point.Label == PointLabel.PeriodDoubling && point.Cycle is null);
        return new Setting
        {
            Variables = [.. variables],
            Ranges = [.. problem.Free.Skip(problem.OwnUnknowns).Select(free => (free.Name, new Interval(free.Lower, free.Upper)))],
            Parameters = Model.Parameters,
            Domain = Intervals(audit.Branch.Expedition.Problem.Stepper.Model.BoundsOf(size)),
            Periods = Model.Periods,
            Lifting = Model.Lifting,
            Seed = Model.Seed,
            HealingTime = problem.Stepper.HealingTime,
            TimeStep = Model.TimeStep > 0 || flips ? new Clock(problem.Stepper, problem.Delta).Step : null,
            IsRandom = audit.Branch.Random is not null,
        };
    }

    private StatedRow Row(int row)
    {
        var (point, node) = (points[row], points[row].Node);
        var error = ErrorBars.OfPosition(audit, row);
        var survival = Math.Clamp(audit.Regularity[row].Conditioning.SingularValues[0], LeastSurvival, 1);
        var parameters = point.Parameters.ToVector();
        var isStated = problem.HasStability && point.IsDecided && node.IsDecided && !point.Label.IsBifurcation() && !node.IsInferred
            && node.Unresolved.Count == 0 && node.Approach == Approach.Corrector && point.Label != PointLabel.GaveUp;

        // Under noise the checker cannot try out what the parameter's error does to a state, so that is added here.
        var isAtItsParameter = audit.Branch.Random is not null && problem.HasStability && !point.Label.IsBifurcation();
        var stated = new StatedRow(
            point.Label == PointLabel.None ? RowLabel.None : Enum.Parse<RowLabel>(point.Label.Code()),
            new Start(point.Lifted.ToVector(), parameters, problem.Delta) { Reference = node.State })
        {
            Healed = point.Healed.ToVector(),
            Errors = (isAtItsParameter ? ErrorBars.AtItsParameter(node, error) : error).SubVector(0, size),
            ParameterErrors = error.SubVector(problem.FirstParameter, parameters.Count),
            Noise = audit.Branch.Random is null ? node.Lineariser.BurstNoise : Vector.Build.Dense(size),
            Scales = node.PointScales.SubVector(0, size),
            Survival = survival,
            Heading = Heading(row, survival),
            Reach = node.Metric.Length(error),
            Unstable = isStated ? point.UnstableModes : null,
            GrowthRate = point.GrowthRate,
            Frequency = point.Frequency is null ? null : audit.Measure(point).Frequency is var (value, bar) ? (value, bar) : null,
            SettlesLate = node.Linearisation is SlowSubspace,
            IsCorner = node.Approach == Approach.Corner,
        };
        return point.Cycle is { } cycle ? WithCycle(stated, row, cycle, error) : stated;
    }

    private Vector Chord(int row, Func<Node, Vector> of) =>
        of(points[Math.Min(row + 1, points.Count - 1)].Node) - of(points[Math.Max(row - 1, 0)].Node);

    // The corrector gives no tangent where branches cross. A random simulator's is that of the healed state.
    private Start Heading(int row, double survival)
    {
        var node = points[row].Node;
        var chord = Chord(row, each => each.Position);
        var direction = node.Approach == Approach.Corrector
            ? node.InputTangent * Math.Sign(node.Metric.Dot(node.Tangent, chord))
            : Chord(row, each => each.Input) / node.Metric.Length(chord);
        var lifted = direction.SubVector(0, size) / (audit.Branch.Random is not null && node.Approach == Approach.Corrector ? survival : 1);
        return new Start(lifted, direction.Skip(problem.FirstParameter).ToVector(), Window: 0);
    }

    private StatedRow WithCycle(StatedRow stated, int row, Cycle cycle, Vector error)
    {
        var (node, orbit) = (points[row].Node, cycle.Orbit);
        Start Leg(Segment segment, Shot shot) => new(segment.Lifted, stated.Start.Parameters, segment.Duration)
        {
            Reference = segment.Reference,
            Phases = Phases(shot.Times),
        };
        var legs = orbit.Segments.Zip(orbit.Waveform.Shots, Leg).ToList();
        var way = Math.Sign(node.Metric.Dot(orbit.Tangent, Chord(row, each => each.Position)));
        var (period, parameter) = (way * orbit.Tangent[^2], way * orbit.Tangent[^1]);

        // Only the extremes have error bars. Any other state is taken to be no better known than the worst of those.
        var worst = error.SubVector(0, size).PointwiseMaximum(error.SubVector(size, size)).ScaledNorm(stated.Scales);
        return stated with
        {
            Start = legs[0] with { Window = cycle.Period, Phases = Phases([.. cycle.Path.Select(look => look.Time)]) },
            Errors = worst * stated.Scales,
            Heading = new Start(way * orbit.Direction.SubVector(0, size), Vector.Build.Dense([parameter]), period),
            Cycle = new StatedCycle(legs, cycle.Minima.ToVector(), cycle.Maxima.ToVector(), error[2 * size])
            {
                IsTip = node.Approach == Approach.Extrapolation,
            },
        };
    }
}
