using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Problems;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// Cycles in one parameter: P(t_skip + T; x) = P(t_skip; x), or a ring of such segments, each of which ends where the next has healed to.
/// The number of segments changes along the curve, so the position holds only what does not depend on them: the least value of each
/// variable, the greatest, the period and the parameter. A node's input is its position, and its <see cref="Orbit"/> has the segments.
/// </summary>
internal sealed record CycleProblem(ImplicitStepper Stepper, double Delta, int Dimension, FreeParameter[] Free)
    : Problem(Stepper, Delta, 2 * Dimension, Free)
{
    /// <summary>The period's scale as a multiple of it. A step of 0.08 then changes it by a quarter.</summary>
    private const double ScalePerPeriod = 3;

    /// <summary>An extreme's scale is at least this many times the variable's swing, times the root of the number of variables.</summary>
    private const double ScalePerSwing = 1.5;

    /// <summary>A tip is a Hopf point if the cycle there has shrunk to this share of the last one that was solved for.</summary>
    private const double Vanished = 0.3;

    /// <summary>The parameter has come to rest if it makes up less than this share of the tangent.</summary>
    private const double Settled = 0.01;

    /// <inheritdoc cref="RestProblem.Conservation"/>
    public Conservation? Conservation { get; init; }

    /// <summary>Whether the user chose the greatest period, so that the curve is whole if it ends there.</summary>
    public bool HasChosenMaxPeriod { get; init; }

    /// <summary>The coordinate of the period.</summary>
    public int Period => Variables;

    // Where the curve started, and the scales there.
    private (Vector Middle, Vector Scales)? First { get; init; }

    public override int OwnUnknowns => 1;

    public override Box Bounds => Box.Of(
    [
        .. Enumerable.Repeat((double.NegativeInfinity, double.PositiveInfinity), Variables),
        .. Free.Select(free => (free.Lower, free.Upper)),
    ]);

    /// <summary>Where a burst may start: the bounds on the lifted state, and on the parameter.</summary>
    public Box Liftable => new EquilibriumProblem(Stepper, Delta, Dimension, Free[1..]).Bounds;

    public override IReadOnlyList<ConservedQuantity> Conserved => Conservation?.Quantities ?? [];

    public override Matrix? Holding => Conservation?.Projection;

    public override bool HasStability => true;

    public override bool HasSteadyRates => false;

    // Beside a large multiplier that changes its sign, a small one changes faster than any rate of an equilibrium does.
    public override double FinestChange => 5e-5;

    public override IReadOnlyList<PointLabel> Bifurcations =>
        [PointLabel.Fold, PointLabel.PeriodDoubling, PointLabel.Torus, PointLabel.BranchPoint];

    /// <summary>The map of a segment that lasts delta.</summary>
    public override BatchMap Map(object? reference) => Map(reference, [0, Delta]);

    /// <summary>From a lifted state and the parameter to the states at times after healing, one after the other.</summary>
    public BatchMap Map(object? reference, double[] times) => inputs =>
        Stepper.Model.Run([.. inputs.Select(input => BurstOf(input.SubVector(0, Dimension), input[Dimension], reference, times))])
            .Select(results => results.Zip(inputs, (result, input) => new Sample(input, result.Values.SelectMany(row => row).ToVector()))
                .ToArray());

    /// <summary>Runs each segment, and looks at it at its own times after healing.</summary>
    public Outcome<Shot[]> Shoot(IReadOnlyList<Segment> segments, double parameter, IReadOnlyList<double[]> times) =>
        Stepper.Model.Run([.. segments.Zip(times, (segment, own) => BurstOf(segment.Lifted, parameter, segment.Reference, own))])
            .Select(results => results.Select((result, j) =>
                new Shot(segments[j], times[j], Array.ConvertAll(result.Values, row => row.ToVector()), result.State)).ToArray());

    /// <summary>A change of state, less whole turns of angles.</summary>
    public Vector Shortest(Vector change) => change.MapIndexed((i, value) => value - Stepper.Model.Turns(i, value));

    /// <summary>The residual: by how much each segment's end misses the next one's healed start.</summary>
    public Vector[] Misses(IReadOnlyList<Shot> shots) =>
    [
        .. shots.Select((shot, j) =>
            Shortest(shot.End - shots.After(j).Start) - (Conservation?.Excess(shot.Start) ?? 0 * shot.Start)),
    ];

    public override Outcome<TestFunction?> ChangeOn(Arc arc) => FloquetChanges.On(arc);

    public override IEnumerable<PointLabel> HiddenBy(Node node, Mode mode) => FloquetChanges.HiddenBy(node, mode);

    public override double GrowthRate(Node node, double modulus) => Math.Log(Floquet.TrueModulus(modulus)) / node.Position[Period];

    // Half a period tells a cycle both from an equilibrium and from a shorter cycle that is traversed twice.
    public override double SizeBeforeTip(Node node, Metric metric) =>
        Orbit.Of(node).Waveform.HalfPeriodChange.PointwiseDivide(metric.Scales.SubVector(0, Dimension)).L2Norm();

    // A shift by half a period turns the curve over at its tip. So the period, the parameter and the middle of a vanishing cycle are even
    // in the distance from there, and go half as far as their tangents say.
    public override Vector TipFrom(Node node, double distance)
    {
        var (odd, even) = (base.TipFrom(node, distance), base.TipFrom(node, distance / 2));
        var scales = node.Metric.Scales.SubVector(0, Dimension);
        var isHopf = Swing(odd).PointwiseDivide(scales).Maximum() < Vanished * Swing(node.Position).ScaledNorm(scales);
        return even.MapIndexed((i, value) => i >= Variables ? value : isHopf ? Middle(even)[i % Dimension] : odd[i]);
    }

    public override Outcome<Node> Examine(Node node) =>
        node.Position[Period] < Free[0].Upper || HasChosenMaxPeriod || Math.Abs(FloquetChanges.Drift(node)) < Settled
            ? node
            : new Failure(
                FailureReason.TooManySteps,
                Invariant($"the period has grown to {Free[0].Upper:g6} at {Describe(node.Position)}, and the parameter still moves. ")
                + "Say by max_period how far the cycles are to be followed");

    public override string? DescribeEnd(Node node)
    {
        if (node.Approach == Approach.Extrapolation)
        {
            return Swing(node.Position).L1Norm() == 0
                ? "the cycle has shrunk to a Hopf point"
                : "the cycle has become one of half the period, traversed twice";
        }

        return node.Position[Period] < Free[0].Upper ? null
            : HasChosenMaxPeriod ? "the period has reached max_period"
            : "the period has reached its default limit, and the parameter has all but settled. Set max_period to go further";
    }

    public override Vector Turns(Vector change) => 0 * change;

    // The scales shrink again with the cycle, as they must for it to be followed into a Hopf point.
    public override Metric MetricAt(Vector position, IEnumerable<double> scales)
    {
        var least = First is var (middle, first)
            ? first.PointwiseMaximum((Middle(position) - middle).PointwiseAbs())
            : scales.Take(Dimension).ToVector();
        var shared = least.PointwiseMaximum(Swing(position) * (ScalePerSwing * Math.Sqrt(Dimension)));
        return new Metric(Vector.Build.Dense([.. shared, .. shared, ScalePerPeriod * position[Period], Free[1].ScaleAt(position[^1])]));
    }

    /// <summary>The same problem, for a curve that starts at a position with the given scales of the variables.</summary>
    public CycleProblem From(Vector position, Vector scales) => this with { First = (Middle(position), scales) };

    /// <summary>The greatest value of each variable less its least.</summary>
    public Vector Swing(Vector position) => position.SubVector(Dimension, Dimension) - position.SubVector(0, Dimension);

    private Vector Middle(Vector position) => position.SubVector(0, Dimension) + Swing(position) / 2;

    private Burst BurstOf(Vector lifted, double parameter, object? reference, double[] times) =>
        (Stepper.Model.With(Free[1].Name, parameter) with { Reference = reference })
            .BurstOf([.. lifted], [.. times.Select(time => Stepper.HealingTime + time)]);
}
