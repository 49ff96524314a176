using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>Matches the restriction, roughly: finds an input near a guess that heals to a position, as far as any can.</summary>
internal static class Matching
{
    /// <summary>A match only supplies a guess.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The shares of a burst's length by which a match that failed is led up to the full one.</summary>
    private static readonly double[] BurstShares = [0.125, 0.25, 0.5, 1];

    /// <returns>The root, and its input after one more Newton step, at which no burst has run.</returns>
    public static Outcome<(Root Root, Vector Finer)> Find(DifferenceQuotients quotients, Vector position, Vector guess, object? reference)
    {
        var (problem, clock) = (quotients.Problem, new Clock(quotients.Problem.Stepper, quotients.Problem.Delta));
        Outcome<(Root Root, Vector Finer)> After(double share, Vector from)
        {
            var shorter = problem.WithHealing(clock.RoundUp(share * problem.Stepper.HealingTime));
            var map = (share < 1 ? shorter with { Delta = clock.RoundUp(share * problem.Delta) } : problem).Map(reference);
            return map.At(problem.Bounds.Clamp(from)).Then(start => quotients.Differentiate(map, start).Then(jacobian =>
            {
                var healing = new Healing(jacobian);
                var equations = Systems.At(problem, position, healing.Pin(healing.Weaker), start.Input);
                return (quotients.Newton() with { Tolerance = Tolerance }).Solve(map, equations, start, jacobian.Matrix).Select(root =>
                {
                    var input = root.Sample.Input - equations.Slopes(root.Jacobian).Solve(equations.Residual(root.Sample));
                    return (root, input.IsFinite() ? problem.Bounds.Clamp(input) : root.Sample.Input);
                });
            }));
        }

        // A poor guess of an unstable state runs away within a burst. Shorter bursts then lead up to the full one.
        var matched = After(1, guess);
        return matched.Failed
            ? BurstShares.Skip(1)
                .Aggregate(After(BurstShares[0], guess), (last, share) => last.Then(match => After(share, match.Finer)))
            : matched;
    }
}
