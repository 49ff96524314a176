using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>Solves single points of a curve again under longer healing and other liftings.</summary>
internal sealed class PointAuditor
{
    /// <summary>Each longer healing time is at least twice the last, so this many reach 32 times the first.</summary>
    private const int MostHealingTimes = 6;

    /// <summary>A healing time that is to be suggested has to hold within this share of the tolerance.</summary>
    private const double RoomToSpare = 1.0 / 3;

    /// <summary>A move below this share of the tolerance shows that healing has done its work.</summary>
    private const double Negligible = 0.01;

    /// <summary>Where the longer healing time loses a point, this share of the increase is tried, if that still doubles the time.</summary>
    private const double SmallerIncrease = 0.25;

    private readonly Branch branch;
    private readonly AuditOptions options;
    private readonly Extent extent;
    private readonly IReadOnlyList<int> nearMisses;
    private readonly ImplicitStepper stepper;
    private readonly Clock clock;

    public PointAuditor(Branch branch, AuditOptions options, Extent extent, IReadOnlyList<int> nearMisses)
    {
        var problem = branch.Expedition.Problem;
        Counter = new CountingSimulator(problem.Stepper.Model.Simulator);
        (this.branch, this.options, this.extent, this.nearMisses) = (branch, options, extent, nearMisses);
        stepper = problem.On(Counter).Stepper;
        clock = new Clock(stepper, problem.Delta);
        for (var time = stepper.HealingTime; HealingTimes.Count < MostHealingTimes; time = HealingTimes[^1])
            HealingTimes.Add(Clock.Longer(time, problem.Delta));
    }

    /// <summary>The longer healing times, in the order in which they are tried.</summary>
    public List<double> HealingTimes { get; } = [];

    public CountingSimulator Counter { get; }

    public CancellationToken Cancellation => stepper.Model.Cancellation;

    public AuditedPoint Audit(int row)
    {
        var node = branch.Points[row].Node;
        var noise = node.Uncertainty.PointwiseMaximum(StretchOf(row)) + BiasOf(node) + node.Problem.Inexactness(node);
        Variant Under(string setting, Outcome<Counterpart> found) => new(setting, found, extent.MoveOf(node, noise, found));
        Variant Healed(double time) => Under(Invariant($"t_skip = {time:g6}"), Counterpart.Of(node, Own(node).WithHealing(time)));

        // One longer healing time decides. Where an unstable state runs away in so long a time, a shorter increase has to do.
        var first = Healed(HealingTimes[0]);
        var shorter = stepper.HealingTime + clock.RoundUp(Math.Max(stepper.HealingTime, SmallerIncrease * clock.Delta));
        var judging = first.Found.Failed && shorter < HealingTimes[0] ? Healed(shorter) : first;
        Variant Lifted(string name) => Under(name, Counterpart.Of(node, With(node, model => model with { Lifting = name })));
        var point = new AuditedPoint(row, node, noise, [judging], [.. options.Liftings.Select(Lifted)]) { Coarser = CoarserSpectrum(row) };

        // If the point does not hold, more are tried until two agree, so as to find its error and a time to suggest.
        var most = options.IsTrial ? 1 : MostHealingTimes;
        while (!Settles(point) && point.Healing.Count < most && point.Healing is not [_, .., { Found.Failed: true }])
            point = point.WithLongerHealing(Healed(HealingTimes[point.Healing.Count]));

        // What healing leaves may swing about zero as it dies, so that two healing times agree better than either does with the truth.
        var isStillHealing = judging.Move.BeyondNoise > Negligible * options.Tolerance && point.Healing.Count == 1 && !options.IsTrial;
        return node.Label.IsBifurcation() && isStillHealing ? point.WithFurther(Healed(HealingTimes[1])) : point;
    }

    /// <summary>Whether a point holds under the last but one of the healing times that it has had.</summary>
    public bool Settles(AuditedPoint point) => point.Healing is [.., var shorter, var longer]
        ? extent.MoveOf(point.Node, point.Noise, longer.Found, shorter.Found).BeyondNoise <= RoomToSpare * options.Tolerance
        : point.Healing[0].Move.BeyondNoise <= options.Tolerance;

    // The node's own problem, on the simulator that the user gave: the audit's bursts are not the curve's.
    private Problem Own(Node node) => With(node, model => model);

    private Problem With(Node node, Func<CoarseModel, CoarseModel> change) => node.Problem with
    {
        Stepper = stepper with { Model = change(node.Problem.Stepper.Model with { Simulator = stepper.Model.Simulator }) },
    };

    // Doubling the steps of a centred quotient in the equations moves the point by three times the error that they cause.
    private Vector BiasOf(Node node)
    {
        if (Own(node).WithWiderQuotients(2) is not { } problem)
            return 0 * node.Position;
        var wider = Counterpart.Of(node, problem);
        return wider.Failed ? node.Position * double.NaN : wider.Value.Shift.PointwiseAbs() / 2;
    }

    // A labelled point's growth rate and frequency can be claimed, and a count rests on the growth rate at a near miss.
    private Spectrum? CoarserSpectrum(int row)
    {
        var node = branch.Points[row].Node;
        if ((node.Label == PointLabel.None && !nearMisses.Contains(row)) || !node.Problem.HasStability)
            return null;
        if (node.Zero?.Coarser is { } known)
            return known;
        var again = (node.Lineariser with { Problem = Own(node) }).WithSpanTimes(2).Evaluate(node.Input, node);
        return again.Failed ? null : again.Value.Spectrum;
    }

    // A bifurcation may lie anywhere among the undecided points about it.
    private Vector StretchOf(int row)
    {
        var position = branch.Points[row].Node.Position;
        var stretch = branch.Points[row].Label.IsBifurcation() ? UndecidedStretches.About(branch, row) : [];
        return stretch.Select(point => (point.Node.Position - position).PointwiseAbs())
            .Aggregate(0 * position, (a, b) => a.PointwiseMaximum(b));
    }
}
