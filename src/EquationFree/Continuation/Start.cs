using EquationFree.Solving;

namespace EquationFree.Continuation;

/// <summary>Finds the first point of a curve from a guess, and with it the scales and the noise.</summary>
internal static class Start
{
    /// <summary>The equilibrium nearest to a guess of the position.</summary>
    public static Outcome<Node> Equilibrium(Curve curve, Vector guess, Box limits, ContinuationOptions options)
    {
        var (given, reference) = (curve.Stepper.Model.Scales, curve.Stepper.Model.Reference);
        return curve.Map(reference).At(guess).Then(first =>
        {
            double Size(int i) => guess[i] != 0 ? Math.Abs(guess[i]) : Calibration.LinearExtent(curve, first, reference, i, 1, 1e-13) ?? 1;
            var scales = (given ?? Enumerable.Range(0, curve.Variables).Select(Size)).Concat(curve.Free.Select(Width)).ToVector();
            var gauge = new Gauge(scales, Vector.Build.Dense(first.Output.Count), curve.Bounds, options);

            // Where the first sizes were far too coarse, curvature was taken for noise, so both are measured again at the solution.
            return Calibrated(curve, gauge, guess, reference)
                .Then(rough => Nearest(new Corrector(curve, rough), guess, limits))
                .Select(node => given is null ? node with { Gauge = node.Gauge with { Scales = Scales(node, guess, limits) } } : node)
                .Then(node => OnCurve(curve, node.Gauge, node.Plane, node.Input, node.State));
        });
    }

    /// <summary>The point on a plane for an input that is on the curve already, or nearly.</summary>
    public static Outcome<Node> OnCurve(Curve curve, Gauge gauge, Plane plane, Vector input, object? reference) =>
        Calibrated(curve, gauge, input, reference).Then(measured => new Corrector(curve, measured).Search(plane, input, reference));

    public static double Width(ParameterRange range) => range.Upper - range.Lower;

    private static Outcome<Gauge> Calibrated(Curve curve, Gauge gauge, Vector input, object? reference) =>
        Calibration.MeasureNoise(curve, gauge, input, reference).Then(measured => curve.Map(reference).At(input)
            .Then(sample => measured.Stencil().Jacobian(curve.Map(reference), sample))
            .Select(jacobian => Calibration.FitSteps(curve, measured, input, reference, jacobian)));

    private static Outcome<Node> Nearest(Corrector corrector, Vector guess, Box limits)
    {
        var (curve, reference, last) = (corrector.Curve, corrector.Curve.Stepper.Model.Reference, corrector.Curve.Conditions);
        var outside = new Failure(FailureReason.OutOfBounds, "the equilibrium that it leads to is outside the limits");
        Outcome<Node> From(Vector input, double parameter) => corrector.Search(Plane.Fixing(last, parameter, curve.Size), input, reference)
            .Then<Node>(node => limits.Clamp(node.Position).Equals(node.Position) ? node : outside);
        double Distance(Outcome<Node> node) =>
            node.Failed ? double.PositiveInfinity : (node.Value.Position - guess).ScaledNorm(corrector.Gauge.Scales);

        var matched = corrector.Match(guess, guess, reference).Select(root => root.Sample);
        var lifted = matched.Failed ? guess : matched.Value.Input;
        var best = From(lifted, guess[last]);

        // Newton's method can run far from a rough guess of a stable state, to which the simulator's own motion leads.
        for (var round = 0; round < 4 && !matched.Failed && Distance(best) > 0.5; round++)
        {
            for (var step = 0; step < 2 << round && !matched.Failed; step++)
            {
                var stepped = curve.PositionOf(matched.Value.Output)
                    .MapIndexed((i, value) => i < last ? value + matched.Value.Output[i] : value);
                matched = corrector.Match(stepped, matched.Value.Input, reference).Select(root => root.Sample);
            }

            var relaxed = matched.Then(sample => From(sample.Input, guess[last]));
            if (!relaxed.Failed && Math.Abs(Distance(relaxed) - Distance(best)) < 1e-3)
                break;
            best = Distance(relaxed) < Distance(best) ? relaxed : best;
        }

        // Exactly at a fold or a branch point, the parameter does not fix a solution.
        foreach (var nudge in new[] { 1e-3, -1e-3 }.Select(share => guess[last] + share * corrector.Gauge.Scales[last]))
        {
            if (best.Failed && limits.Contains(last, nudge) && From(lifted.With(last, nudge), nudge) is { Failed: false } beside)
                best = beside;
        }

        return best.Failed ? best.Failure with { Message = $"no equilibrium was found from the start: {best.Failure.Message}" } : best;
    }

    // A variable's scale is what it would change by across the parameter's range, as far as the simulator stays about linear;
    // but not less than a tenth of its size, since it may start at a standstill, nor so little that noise would drown it.
    private static Vector Scales(Node node, Vector guess, Box limits)
    {
        var (curve, last, tangent) = (node.Curve, node.Curve.Conditions, node.Tangent);
        var sample = new Sample(node.Input, Vector.Build.Dense(last).Concat(node.Position).ToVector());
        return node.Gauge.Scales.MapIndexed((i, first) =>
        {
            if (i == last)
                return first;
            var widest = Math.Min(1e12 * first, limits.Upper[i] - limits.Lower[i]);
            var change = Math.Min(Math.Abs(tangent[i] / tangent[last]) * node.Gauge.Scales[last], widest);
            var size = guess[i] == 0 ? Math.Max(first, Math.Abs(node.Position[i])) : first;
            if (change > size)
                return Calibration.LinearExtent(curve, sample, node.State, i, change, size) ?? size;
            var standsStill = change < size / 50;
            return standsStill && node.Gauge.IsNoisy ? size : Math.Clamp(Math.Max(change, 300 * node.Uncertainty[i]), size / 10, size);
        });
    }
}
