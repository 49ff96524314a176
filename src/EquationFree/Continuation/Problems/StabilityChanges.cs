using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Problems;

/// <summary>Tells the bifurcations of a one-parameter branch apart, by what changes between the two ends of an arc.</summary>
internal static class StabilityChanges
{
    /// <summary>On an arc shorter than this, a wiggle of its cubic is more likely an error in the tangents than two folds.</summary>
    private const double ShortestArcWithTwoFolds = 0.01;

    /// <summary>A multiplier whose angle is below this counts as real, however exact the simulator.</summary>
    private const double LeastAngle = 1e-7;

    /// <param name="arc">The arc.</param>
    /// <param name="oscillation">The label for a complex pair of multipliers that crosses the unit circle.</param>
    public static Outcome<TestFunction?> On(Arc arc, PointLabel oscillation)
    {
        var (before, after) = (arc.From.Signature.Unstable, arc.To.Signature.Unstable);
        var (changes, critical) = (Math.Abs(after - before), Math.Min(before, after));
        double Growth(Node node) => node.Spectrum.Growth(critical);

        // One real multiplier crosses at a fold or a branch point, none at a pitchfork's tip, which is both, and two otherwise.
        var expected = arc.Turns != arc.Crosses ? 1 : arc.Turns ? 0 : 2;
        if (arc.CanShorten && (changes > expected || (!arc.Turns && !arc.Crosses && MayTurnTwice(arc))))
            return Arc.Crowded;
        if (arc.Crosses)
        {
            return new TestFunction(node => node.Orientation, _ => PointLabel.BranchPoint, Approach.Intersection)
            {
                Explains = node => !arc.Turns || !arc.CanShorten || TurnsAt(arc, node),
            };
        }

        if (arc.Turns)
            return new TestFunction(changes == 1 ? Growth : arc.Drift, _ => PointLabel.Fold);
        if (changes == 0)
            return new Outcome<TestFunction?>((TestFunction?)null);

        // Where real multipliers cross together the corrector is singular.
        var areReal = !IsComplex(arc.From, critical) && !IsComplex(arc.To, critical);
        return new TestFunction(
            Growth,
            node => IsComplex(node, critical) ? oscillation : PointLabel.BranchPoint,
            areReal ? Approach.Interpolation : Approach.Corrector);
    }

    // Whether the arc's turn in the parameter is at the node: a tenth of the arc before it and after it, the cubic goes opposite ways.
    private static bool TurnsAt(Arc arc, Node node)
    {
        const double Aside = 0.1, Secant = 0.01;
        var (share, parameter) = (arc.ShareOf(node.Position), arc.To.Problem.Parameter);
        double Rise(double at) => arc.PositionAt(at + Secant)[parameter] - arc.PositionAt(at - Secant)[parameter];
        return Rise(share - Aside) * Rise(share + Aside) < 0;
    }

    // Two folds within a step leave every sign as it was, but the cubic through the step runs backward over its middle fifth.
    private static bool MayTurnTwice(Arc arc)
    {
        const double Before = 0.4, After = 0.6;
        var parameter = arc.To.Problem.Parameter;
        var backward = (arc.PositionAt(Before) - arc.PositionAt(After))[parameter] * Math.Sign(arc.From.Signature.Drift[parameter]);
        return backward > arc.From.Uncertainty[parameter] + arc.To.Uncertainty[parameter] && arc.Length > ShortestArcWithTwoFolds;
    }

    // Errors in the Jacobian can split a double real multiplier into a complex pair, by as much as their square root.
    private static bool IsComplex(Node node, int critical)
    {
        var multipliers = node.Spectrum.Multipliers;
        var size = multipliers.Max(multiplier => (multiplier - 1).Magnitude);
        var error = node.Spectrum.Resolution + size * Math.Pow(node.Lineariser.Span, 2);
        return Math.Abs(multipliers[critical].Phase) > Math.Max(2 * error + LeastAngle, Math.Sqrt(error * size));
    }
}
