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

    /// <summary>A match only supplies a guess.</summary>
    private const double MatchTolerance = 1e-3;

    /// <summary>The shares of a burst's length by which a match that failed is led up to the full one.</summary>
    private static readonly double[] BurstShares = [0.125, 0.25, 0.5, 1];

    private Problem Problem => Quotients.Problem;

    /// <summary>Corrects a good guess, with the reference, the Jacobian and the heading of a node nearby.</summary>
    public Outcome<Node> Correct(Plane plane, Vector guess, Node near)
    {
        var newton = Quotients.Newton() with { StayClose = true, MaxIterations = CloseIterations };
        return Solve(newton, plane, guess, near.State, Jacobian.Of(near), near.Tangent);
    }

    /// <summary>Corrects a rough guess. With no heading, the tangent is the one along which the last parameter grows.</summary>
    public Outcome<Node> Search(Plane plane, Vector guess, object? reference, Vector? heading = null, Matrix? estimate = null) =>
        Solve(Quotients.Newton(), plane, guess, reference, estimate, heading);

    /// <summary>Matches the restriction, roughly: an input near the guess that heals to a position.</summary>
    public Outcome<Root> Match(Vector position, Vector guess, object? reference)
    {
        Outcome<Root> After(double share, Vector from)
        {
            var stepper = Problem.Stepper with { HealingTime = share * Problem.Stepper.HealingTime };
            var shorter = Problem with { Stepper = stepper, Delta = share * Problem.Delta };
            return (Quotients.Newton() with { Tolerance = MatchTolerance })
                .Solve(shorter.Map(reference), new Equations(Problem.PositionRows(), position), from);
        }

        // A poor guess of an unstable state runs away within a burst. Shorter bursts then lead up to the full one.
        var matched = After(1, guess);
        return matched.Failed
            ? BurstShares.Skip(1).Aggregate(After(BurstShares[0], guess), (last, share) => last.Then(root => After(share, root.Sample.Input)))
            : matched;
    }

    private Outcome<Node> Solve(Newton newton, Plane plane, Vector guess, object? reference, Matrix? estimate, Vector? heading) =>
        SettledRoot.Find(Quotients, newton, Problem.On(plane), guess, reference, estimate).Then(root =>
        {
            var map = Problem.Map(root.Reference);
            Outcome<Solution> At(Sample sample) => Quotients.Stencil(Centred).Jacobian(map, sample)
                .Select(matrix => new Solution(new Jacobian(Quotients, matrix), Centred, plane, sample));

            // The solver judged convergence by an estimated Jacobian. If the fresh one disagrees, it gets one more try.
            return At(root.Sample)
                .Then(first => first.IsConverged ? first : newton.Solve(map, Problem.On(plane), root.Sample, first.Jacobian.Matrix)
                    .Then(again => At(again.Sample)))
                .Then(solution => solution.ToNode(heading))
                .Select(node => node with { ReferenceShift = root.Shift, Uncertainty = node.Uncertainty + root.Uncertainty });
        });
}
