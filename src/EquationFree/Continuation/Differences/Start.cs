using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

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

    /// <summary>The equilibrium nearest to a guess of the position.</summary>
    public static Outcome<Node> Equilibrium(Problem problem, Vector guess, Box limits, Tolerances tolerances)
    {
        var (given, reference) = (problem.Stepper.Model.Scales, problem.Stepper.Model.Reference);
        return problem.Map(reference).At(guess).Then(first =>
        {
            var scales = (given ?? FirstScales.AtGuess(problem, first, reference)).Concat(problem.Free.Select(free => free.Width));
            var quotients = new DifferenceQuotients(problem, new Metric(scales.ToVector()), tolerances, 0 * first.Output);

            // Where the first sizes were far too coarse, curvature was taken for noise, so both are measured again at the solution.
            return Calibration.At(quotients, guess, reference).Then(rough => Nearest(new Corrector(rough), guess, limits).Then(node =>
            {
                var metric = given is null ? new Metric(FirstScales.AtSolution(node, guess, limits)) : node.Metric;
                return OnCurve(rough with { Metric = metric }, node.Plane, node.Input, node.State);
            }));
        });
    }

    /// <summary>The first point of a curve that has one more parameter than that of a node, and passes through it.</summary>
    public static Outcome<Node> Extending(Node node, Problem problem, double value, Tolerances tolerances)
    {
        var metric = new Metric(node.Metric.Scales.Append(problem.Free[^1].Width).ToVector());
        var quotients = new DifferenceQuotients(problem, metric, tolerances, Vector.Build.Dense(problem.Conditions + problem.Size));
        return OnCurve(quotients, Plane.Fixing(problem.Parameter, value, problem.Size), node.Input.Append(value).ToVector(), node.State);
    }

    private static Outcome<Node> OnCurve(DifferenceQuotients quotients, Plane plane, Vector input, object? reference) =>
        Calibration.At(quotients, input, reference).Then(measured => new Corrector(measured).Search(plane, input, reference)
            .Select(node => node with { Lineariser = measured with { CalibratedAt = node.Position } }));

    private static Outcome<Node> Nearest(Corrector corrector, Vector guess, Box limits)
    {
        var (problem, scales) = (corrector.Quotients.Problem, corrector.Quotients.Metric.Scales);
        var (reference, parameter) = (problem.Stepper.Model.Reference, problem.Parameter);
        var outside = new Failure(FailureReason.OutOfBounds, "the equilibrium that it leads to is outside the limits");
        Outcome<Node> From(Vector input, double value) => corrector.Search(Plane.Fixing(parameter, value, problem.Size), input, reference)
            .Then<Node>(node => limits.Clamp(node.Position).Equals(node.Position) ? node : outside);
        double Distance(Outcome<Node> node) => node.Failed ? double.PositiveInfinity : (node.Value.Position - guess).ScaledNorm(scales);

        var matched = corrector.Match(guess, guess, reference).Select(root => root.Sample);
        var lifted = matched.Failed ? guess : matched.Value.Input;
        var best = From(lifted, guess[parameter]);

        // Newton's method can run far from a rough guess of a stable state, to which the simulator's own motion leads.
        for (var round = 0; round < Relaxations && !matched.Failed && Distance(best) > Far; round++)
        {
            for (var step = 0; step < 2 << round && !matched.Failed; step++)
            {
                var output = matched.Value.Output;
                var stepped = problem.PositionOf(output).MapIndexed((i, value) => i < problem.Variables ? value + output[i] : value);
                matched = corrector.Match(stepped, matched.Value.Input, reference).Select(root => root.Sample);
            }

            var relaxed = matched.Then(sample => From(sample.Input, guess[parameter]));
            if (!relaxed.Failed && Math.Abs(Distance(relaxed) - Distance(best)) < Same)
                break;
            best = Distance(relaxed) < Distance(best) ? relaxed : best;
        }

        // Exactly at a fold or a branch point, the parameter does not fix a solution.
        double[] nudged = [guess[parameter] + Nudge * scales[parameter], guess[parameter] - Nudge * scales[parameter]];
        var beside = nudged.Where(value => limits.Contains(parameter, value)).Select(value => From(lifted.With(parameter, value), value));
        best = beside.Prepend(best).FirstOrDefault(node => !node.Failed) ?? best;
        return best.Failed ? best.Failure with { Message = $"no equilibrium was found from the start: {best.Failure.Message}" } : best;
    }
}
