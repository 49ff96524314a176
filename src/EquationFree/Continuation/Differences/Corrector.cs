using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>Finds the point at which a curve cuts a plane, by Newton's method on difference quotients.</summary>
/// <param name="Quotients">The problem, and how it is differenced.</param>
/// <param name="Centred">Whether to spend centred differences on the point's own Jacobian.</param>
internal sealed record Corrector(DifferenceQuotients Quotients, bool Centred = false)
{
    /// <summary>From a good guess, a solve that halves its distance at each of so many iterations has arrived.</summary>
    private const int CloseIterations = 12;

    /// <summary>The greatest scaled residual that pins may leave where nothing better is found. It goes into the point's error.</summary>
    private const double GreatestLeftover = 3e-3;

    /// <summary>A mode counts as slow if it keeps more than this share over delta.</summary>
    private const double Slow = 0.5;

    private Problem Problem => Quotients.Problem;

    // Among several variables a multiplier can be far more sensitive than the quotients, whose error only centred ones show.
    private bool StartsCentred => Centred || (Problem.HasStability && Problem.Variables > 1);

    /// <summary>Corrects a good guess, with the reference, the Jacobian and the heading of a node nearby.</summary>
    public Outcome<Node> Correct(Plane plane, Vector guess, Node near)
    {
        var newton = Quotients.Newton() with { StayClose = true, MaxIterations = CloseIterations };
        return Solve(new Request(newton, plane, near.Input - near.Position, near.Tangent), guess, near.State, Jacobian.Of(near));
    }

    /// <summary>Corrects a rough guess, with the reference and the heading of a node.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, Node near, Matrix? estimate) =>
        Solve(new Request(Quotients.Newton(), plane, near.Input - near.Position, near.Tangent), guess, near.State, estimate);

    /// <summary>Corrects a rough guess of a first point. Its tangent is the one along which the last parameter grows.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, object? reference) =>
        Solve(new Request(Quotients.Newton(), plane, 0 * guess, Heading: null), guess, reference, estimate: null);

    // The weak directions are pinned first. If that leaves a residual, they are solved for too, now from an excellent guess.
    private Outcome<Node> Solve(Request request, Vector guess, object? reference, Matrix? estimate)
    {
        var first = Estimated(guess, reference, estimate);
        if (first.Failed)
            return first.Failure;
        var estimated = new Healing(first.Value);
        var pin = estimated.Pin(Healing.Weak);
        var pinned = Solve(request, pin, guess, reference, first.Value.Matrix);
        if (pin is null || pinned is { Failed: false, Value.Solution.IsExact: true })
            return pinned.Select(found => found.Node);

        var (input, jacobian) = pinned.Failed ? (guess, first.Value) : (pinned.Value.Node.Input, pinned.Value.Solution.Jacobian);
        var healing = pinned.Failed ? estimated : new Healing(jacobian);
        var patient = pinned.Failed ? request : request with { Newton = Quotients.Newton() };
        var freed = Solve(patient, healing.Pin(healing.Dead), input, reference, jacobian.Matrix);
        var best = new[] { freed, pinned }.Where(found => !found.Failed && IsGoodEnough(found.Value))
            .MinBy(found => found.Value.Solution.Leftover);
        return best?.Select(found => found.Node)
            ?? freed.Failure ?? new Failure(FailureReason.Singular, "healing wipes out a direction that has yet to come to rest");
    }

    // What is left along a fast direction is the error there. Along a slow one, which only the lifting makes weak, it stands for far more.
    private static bool IsGoodEnough(Found found)
    {
        var slowModes = found.Node.Spectrum.Modes.Count(mode => mode.Multiplier.Magnitude > Slow);
        return found.Solution.IsExact
            || (found.Solution.Leftover <= GreatestLeftover
                && slowModes <= new Healing(found.Solution.Jacobian).Slopes.CountAbove(Healing.Weak));
    }

    private Outcome<Jacobian> Estimated(Vector guess, object? reference, Matrix? estimate)
    {
        var map = Problem.Map(reference);
        return estimate is null
            ? map.At(Problem.Bounds.Clamp(guess)).Then(sample => Quotients.Differentiate(map, sample))
            : new Jacobian(Quotients, estimate, Centred: false);
    }

    private Outcome<Found> Solve(Request request, Matrix? pin, Vector guess, object? reference, Matrix estimate)
    {
        var residual = Systems.Residual(Problem, pin, request.Lead);
        var root = SettledRoot.Find(Quotients, request.Newton, residual.On(request.Plane), guess, reference, estimate);
        if (root.Failed)
            return root.Failure;

        var map = Problem.Map(root.Value.Reference);
        Outcome<Found> At(Sample sample, bool centred) => Quotients.Differentiate(map, sample, centred)
            .Select(jacobian => new Solution(jacobian, residual, request.Plane, sample))
            .Then(solution => solution.ToNode(request.Heading).Select(node => new Found(solution, node with
            {
                ReferenceShift = root.Value.Shift,
                Uncertainty = node.Uncertainty + root.Value.Uncertainty,
            })));

        // The solver judged convergence by an estimated Jacobian. If the fresh one disagrees, it gets one more try.
        var found = At(root.Value.Sample, StartsCentred);
        if (found is { Failed: false, Value.Solution: { IsConverged: false } first })
        {
            found = request.Newton.Solve(map, residual.On(request.Plane), first.Sample, first.Jacobian.Matrix)
                .Then(again => At(again.Sample, StartsCentred));
        }

        if (found.Failed)
            return found;
        if (!found.Value.Solution.IsConverged)
            return new Failure(FailureReason.NotConverged, "Newton's method stopped short of the curve");
        return found.Value.Node.IsDecided || Quotients.IsCentred(StartsCentred) ? found : At(found.Value.Solution.Sample, centred: true);
    }

    private sealed record Found(Solution Solution, Node Node);

    /// <summary>What stays the same over the attempts at one point.</summary>
    /// <param name="Newton">The solver.</param>
    /// <param name="Plane">The plane.</param>
    /// <param name="Lead">By how much the input should lead the position along pinned directions.</param>
    /// <param name="Heading">The side to which the tangent is to point.</param>
    private sealed record Request(Newton Newton, Plane Plane, Vector Lead, Vector? Heading);
}
