using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;

namespace EquationFree.Continuation.Fits;

/// <summary>What a curve of a random simulator rests on, and what its runs have left open.</summary>
/// <param name="Fitted">The curve on the last fits.</param>
/// <param name="Survey">The runs and their patches.</param>
internal sealed record RandomCurve(FittedCurve Fitted, Survey Survey)
{
    /// <summary>A lifting sets a direction plainly if it passes on at least this share of it.</summary>
    private const double PlainlySet = 0.3;

    /// <summary>Follows a curve by local fits.</summary>
    /// <param name="expedition">The curve, as it would be followed on an exact simulator.</param>
    /// <param name="guess">A guess of the position at which it starts.</param>
    /// <param name="startAt">How to find the first point from such a guess.</param>
    public static Branch Follow(Expedition expedition, Vector guess, Func<Vector, Problem, Box, Outcome<Node>> startAt)
    {
        var (problem, options) = (expedition.Problem, expedition.Options);
        var dials = problem.Free.Select(free => new Dial(free.Name, free.Lower, free.Upper, free.SpansDecades));
        var space = new Space(problem.Stepper.Model, problem.Variables, [.. dials]);
        var effort = Effort.Of(problem.Stepper.Model.Simulator, space.Size, options.Accuracy, options.MaxRuns);
        var (survey, counter) = effort.Survey(problem.Stepper, problem.Delta, ProjectiveScheme.Euler, space);
        var campaign = new Campaign(expedition, survey, effort, startAt);
        var failure = Surviving(() => campaign.Run(Region.About(space, [.. guess])));

        var isOpen = campaign.Curve?.IsSettled(effort.SpendsAll ? double.PositiveInfinity : effort.Accuracy) == false;

        // The points belong to the simulator itself, and no longer to its stand-in.
        Node Own(Node node) => node with
        {
            Lineariser = node.Lineariser with { Problem = node.Problem with { Stepper = problem.Stepper } },
            Input = survey.Sampler.InputFor(campaign.Curve!.Simulator.Atlas.Nearest([.. node.Position]).Region, [.. node.Position])
                .ToVector(),
        };
        return new Branch(
            expedition, campaign.Curve?.Nodes.Select(Own) ?? [], failure, campaign.Curve?.Traced.IsClosed ?? false, counter.Count)
        {
            Steps = campaign.Curve?.Traced.Steps.Select(each => (each.Step, 0)).ToList() ?? [],
            SimulatedTime = counter.SimulatedTime,
            Random = campaign.Curve is { } fitted ? new RandomCurve(fitted, survey) : null,
            RunsNeeded = effort.Needed(survey, failure, isOpen ? campaign.Open : []),
        };
    }

    /// <summary>
    /// The singular values by which the lifting and the restriction are judged at a point. Directions that the lifting sets plainly, and
    /// that then die, are fast and no fault of theirs.
    /// </summary>
    public Conditioning Transversality(Node node) =>
        Fitted.Simulator.Atlas.Nearest([.. node.Position]).HasWeakDirections && Survey.Unhealed is { } lifted
            && !lifted.IsNearlySingular(PlainlySet)
            ? lifted
            : node.Linearisation.Conditioning;

    /// <summary>Whether the fit on which one point rests reaches another.</summary>
    public bool ShareAFit(Node one, Node other) => Fitted.Simulator.Atlas.Nearest([.. one.Position]).Region.Holds([.. other.Position]);

    /// <summary>The first thing left open about the number of points with a label, up to a row; null if there is none.</summary>
    public string? DoubtAbout(PointLabel label, int lastRow = int.MaxValue) =>
        Fitted.Doubts.FirstOrDefault(doubt => doubt.Row <= lastRow && doubt.Labels.Contains(label))?.Reason;

    /// <summary>Why the curve may go on where it seems to end; null if it does not.</summary>
    public string? DoubtAboutEnds => Fitted.Doubts.FirstOrDefault(doubt => doubt.IsAboutAnEnd)?.Reason;

    /// <summary>
    /// At a branch point: the greatest bias in each variable's drift over delta that the runs would not have seen. Any bias parts the
    /// branches. Null at other points, and on an absorbing bound, where the crossing is exact.
    /// </summary>
    public Vector? UnseenBias(Node node)
    {
        var crossing = Fitted.Simulator.Crossings.MinBy(each => each.Region.Radius([.. node.Position]));
        var isAbsorbed = Fitted.Simulator.Atlas.Absorbing
            .Any(bound => Math.Abs(node.Position[bound.Variable] - bound.Value) <= node.Uncertainty[bound.Variable]);
        return node.Label != PointLabel.BranchPoint || crossing is null || isAbsorbed
            ? null
            : (crossing.Height + crossing.Error.Width) / crossing.Combination.PointwiseAbs();
    }

    private static Failure? Surviving(Func<Failure?> work)
    {
        try
        {
            return work();
        }
        catch (SimulatorException error)
        {
            return new Failure(FailureReason.SimulatorFailed, error.Message);
        }
    }
}
