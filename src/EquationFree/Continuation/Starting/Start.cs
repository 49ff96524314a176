using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Subspaces;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the first point of a curve from a guess, and with it the scales and the noise.</summary>
internal static class Start
{
    /// <summary>A solution further than this from the guess, in units of the scales, may not be the one that was meant.</summary>
    private const double Far = 0.5;

    /// <summary>Two solutions whose scaled distances from the guess differ by less than this are the same.</summary>
    private const double Same = 1e-3;

    /// <summary>How often the guess is left to the simulator's own motion, for twice as many steps each time.</summary>
    private const int Relaxations = 4;

    /// <summary>The share of its range by which the parameter is moved off a point where it fixes no solution.</summary>
    private const double Nudge = 1e-3;

    private const string Remedy = "Start where a plain simulation settles, at a value of the parameter at which it does. If it already "
        + "does so there, the equilibria may come in a family, by a symmetry or a conserved quantity that is no weighted sum of the "
        + "variables: then leave one variable out, and let the lifting set it";

    /// <summary>The equilibrium nearest to a guess of the position.</summary>
    public static Outcome<Node> Equilibrium(EquilibriumProblem problem, Vector guess, Box limits, Tolerances tolerances)
    {
        var found = Returning(problem, guess, limits, tolerances);
        var examined = found.Failed
            ? found.Failure with { Message = $"no equilibrium was found from the start: {found.Failure.Message}. {Remedy}" }
            : found.Value.Problem.Examine(found.Value);
        var time = found.Failed ? problem.Clock.Further(mustKnow: true) : problem.FurtherTime(found.Value);
        if (!examined.Failed || time is not { } further)
            return examined;

        // The guess may lie near a cycle that fits delta. Over a time that the cycle does not fit, only an equilibrium returns.
        var resting = Returning(problem with { Delta = further, IsTentative = true }, guess, limits, tolerances)
            .Then(node => Returning(problem, node.Position, limits, tolerances))
            .Then(node => node.Problem.Examine(node));
        return resting.Failed ? examined : resting;
    }

    /// <summary>The first point of a curve that has one more parameter than that of a node, and passes through it.</summary>
    public static Outcome<Node> Extending(Node node, Problem problem, double[] guess, Tolerances tolerances)
    {
        var input = guess.ToVector();
        var (metric, plane) = (problem.MetricAt(input, node.Metric.Scales), Plane.Fixing(problem.Parameter, input[^1], problem.Size));
        if (node.Lineariser is KrylovSubspaces subspaces)
            return CriticalPoints.First(subspaces with { Problem = problem, Metric = metric, Tolerances = tolerances }, plane, input, node);
        var quotients = new DifferenceQuotients(problem, metric, tolerances, Vector.Build.Dense(problem.Conditions + problem.Size));
        return OnCurve(quotients, plane, input, node.State);
    }

    // The nearest state that returns after delta.
    private static Outcome<Node> Returning(EquilibriumProblem problem, Vector guess, Box limits, Tolerances tolerances)
    {
        var (given, reference) = (problem.Stepper.Model.Scales?.ToVector(), problem.Stepper.Model.Reference);
        return problem.Map(reference).At(guess)
            .Then(first =>
            {
                var metric = problem.MetricAt(guess, problem.Layout.Pooled(given ?? FirstScales.AtGuess(problem, first, reference)));
                return problem.UsesSubspaces
                    ? new KrylovSubspaces(problem, metric, tolerances).Calibrated(guess, reference)
                        .Select(rough => Adapted(problem, rough, guess))
                    : Calibration.At(new DifferenceQuotients(problem, metric, tolerances, 0 * first.Output), guess, reference)
                        .Then(jacobian => Adapted(problem, jacobian, guess));
            })
            .Then(rough => Nearest(rough, guess, limits).Then(node =>
            {
                // Where the first sizes were far too coarse, curvature was taken for noise, so both are measured again at the solution.
                var metric = given is null ? new Metric(FirstScales.AtSolution(node, guess, limits)) : node.Metric;
                return OnCurve(rough with { Metric = metric }, node.Plane, node.Input, node.State);
            }))
            .Then(node => limits.Admit(node));
    }

    // Holds what the simulator conserves, and refines the parameter's scale where its decades matter.
    private static Outcome<Differencing> Adapted(EquilibriumProblem problem, Jacobian jacobian, Vector guess)
    {
        var (quotients, reference) = (jacobian.Quotients, problem.Stepper.Model.Reference);
        var held = problem with { Conservation = ConservationSearch.Near(jacobian, guess) };
        var adapted = Decades.Probe(held, guess, reference, quotients.Metric.Scales, quotients.Noise);
        var metric = adapted.MetricAt(guess, quotients.Metric.Scales);
        return held.Conservation is null && metric.Scales.Equals(quotients.Metric.Scales)
            ? quotients with { Problem = adapted }
            : (quotients with { Problem = adapted, Metric = metric }).Calibrated(guess, reference);
    }

    private static Differencing Adapted(EquilibriumProblem problem, Differencing subspaces, Vector guess)
    {
        var (held, scales) = (problem with { Conservation = ConservedSums.Near(subspaces, guess) }, subspaces.Metric.Scales);
        var adapted = Decades.Probe(held, guess, problem.Stepper.Model.Reference, problem.Layout.AtPoints(scales), subspaces.HealedNoise);
        return subspaces with { Problem = adapted, Metric = adapted.MetricAt(guess, scales) };
    }

    private static Outcome<Node> OnCurve(Differencing quotients, Plane plane, Vector input, object? reference) =>
        quotients.Calibrated(input, reference).Then(measured => measured.First(plane, input, reference)
            .Select(node => node with { Lineariser = measured with { CalibratedAt = node.Position } }));

    private static Outcome<Node> Nearest(Differencing quotients, Vector guess, Box limits)
    {
        var (problem, scales) = (quotients.Problem, quotients.Problem.Layout.AtPoints(quotients.Metric.Scales));
        var (reference, parameter) = (problem.Stepper.Model.Reference, problem.Parameter);
        var outside = new Failure(FailureReason.OutOfBounds, "the equilibrium that it leads to is outside the limits");
        Outcome<Node> From(Vector input, double value) => quotients.First(Plane.Fixing(parameter, value, problem.Size), input, reference)
            .Then(node => limits.Admit(node) is { Failed: false } inside ? inside : outside);
        double Distance(Outcome<Node> node) => node.Failed ? double.PositiveInfinity : (node.Value.Position - guess).ScaledNorm(scales);

        var matched = quotients.Lift(guess, guess, reference);
        var lifted = matched.Failed ? guess : matched.Value.Input;
        var best = From(lifted, guess[parameter]);

        // Newton's method can run far from a rough guess of a stable state, to which the simulator's own motion leads.
        for (var round = 0; round < Relaxations && !matched.Failed && Distance(best) > Far; round++)
        {
            for (var step = 0; step < 2 << round && !matched.Failed; step++)
            {
                var output = matched.Value.Output;
                var stepped = problem.PositionOf(output).MapIndexed((i, value) => i < problem.Variables ? value + output[i] : value);
                matched = quotients.Lift(stepped, matched.Value.Input, reference);
            }

            var relaxed = matched.Then(sample => From(sample.Input, guess[parameter]));
            if (!relaxed.Failed && Math.Abs(Distance(relaxed) - Distance(best)) < Same)
                break;
            best = Distance(relaxed) < Distance(best) ? relaxed : best;
        }

        // Exactly at a fold or a branch point, the parameter does not fix a solution.
        double[] nudged = [guess[parameter] + Nudge * scales[parameter], guess[parameter] - Nudge * scales[parameter]];
        var beside = nudged.Where(value => limits.Contains(parameter, value)).Select(value => From(lifted.With(parameter, value), value));
        return beside.Prepend(best).FirstOrDefault(node => !node.Failed) ?? best;
    }
}
