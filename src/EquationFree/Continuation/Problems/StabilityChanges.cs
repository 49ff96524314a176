using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Problems;

/// <summary>Tells the bifurcations of a one-parameter branch apart, by what changes between the two ends of an arc.</summary>
internal static class StabilityChanges
{
    /// <summary>On an arc shorter than this, a wiggle of its cubic is more likely an error in the tangents than two folds.</summary>
    private const double ShortestArcWithTwoFolds = 0.01;

    /// <summary>A tangent with less than this share in the parameter may turn back in it.</summary>
    private const double Steep = 0.1;

    /// <summary>A point is taken from an arc's cubic only if the arc turns by less than this angle, or cannot be shorter.</summary>
    private const double Straight = 0.02;

    /// <summary>A mode that is this many times as far from the unit circle as another is not the one that crosses.</summary>
    private const double ClearlyOff = 10;

    /// <summary>Two growths are not the same if they differ by this many times their errors.</summary>
    private const double Distinct = 2;

    public static Outcome<TestFunction?> On(Arc arc)
    {
        var (before, after) = (arc.From.Signature.Unstable, arc.To.Signature.Unstable);
        var (changes, critical) = (Math.Abs(after - before), Math.Min(before, after));
        double Growth(Node node) => node.Spectrum[critical].Growth;
        IEnumerable<PointLabel> Crossing(Node node) => node.Spectrum.Modes.Skip(critical).Take(changes).Select(mode => Kind(node, mode));

        // The search may have slipped to the crossing of another mode, just beyond the arc.
        bool IsAnother(Node node) => changes == 1 && node.Spectrum.Real is { } found
            && Math.Abs(Growth(node)) > ClearlyOff * (Math.Abs(found.Growth) + found.Error);

        // If the two modes cross in opposite senses, their ranks do not show that.
        bool MayBeAnother(Node node) => arc.ShareOf(node.Position) is < 0 or > 1 && node.Spectrum.Modes.Count(mode =>
            Kind(node, mode) == PointLabel.BranchPoint && Math.Abs(mode.Growth) < 2 * Math.Abs(Growth(arc.To) - Growth(arc.From))) > 1;

        if (arc.Crosses)
        {
            return new TestFunction(node => node.Orientation, _ => PointLabel.BranchPoint, Approach.Intersection)
            {
                Others = node => Crossing(node).Where(kind => kind != PointLabel.BranchPoint)
                    .Concat(arc.CanShorten && (changes > (arc.Turns ? 0 : 1) || IsAnother(node)) ? [PointLabel.BranchPoint] : [])
                    .Concat(changes == 1 && MayBeAnother(node) ? [PointLabel.BranchPoint] : [])
                    .Concat(arc.Turns && (TwoMayCross(arc, node) || (arc.CanShorten && !TurnsAt(arc, node))) ? [PointLabel.Fold] : []),
            };
        }

        if (arc.Turns)
        {
            // Beside an undecided oscillation, the order of the modes says nothing.
            var modes = arc.From.Spectrum.Modes.Concat(arc.To.Spectrum.Modes);
            if (modes.Any(mode => mode is { Sign: Sign.Undecided, Multiplier.Imaginary: not 0 }))
                return new TestFunction(node => node.Spectrum.Real?.Growth ?? 0, _ => PointLabel.Fold);

            // A fold beside a Hopf point can change the number of unstable modes as a fold alone would. The zero is then the wrong one.
            return new TestFunction(changes == 1 ? Growth : arc.Drift, _ => PointLabel.Fold)
            {
                Others = node => Crossing(node).Where(kind => changes > 1 || kind != PointLabel.BranchPoint),
            };
        }

        if (arc.CanShorten && MayTurnTwice(arc))
            return Arc.Crowded;
        if (changes == 0)
            return new Outcome<TestFunction?>((TestFunction?)null);

        // Where real multipliers cross 1 together the corrector is singular.
        var isSingular = Crossing(arc.From).Concat(Crossing(arc.To)).All(kind => kind == PointLabel.BranchPoint);
        var isTooLong = isSingular
            ? arc.Length > Arc.Coincident
                && (changes > 2 || arc.Metric.Angle(arc.From.Tangent, arc.To.Tangent) > Straight + arc.Lineariser.TangentNoise)
            : changes > 2;
        if (isTooLong && arc.CanShorten)
            return Arc.Crowded;
        return new TestFunction(Growth, node => Crossing(node).First(), isSingular ? Approach.Interpolation : Approach.Corrector)
        {
            Others = node => Crossing(node).Distinct().Skip(1).Concat(AreApart(arc, node, critical, changes) ? Crossing(node) : []),
            Twin = node => Separation(arc, node, critical, changes, blur: (first, last) => Distinct * (first.Error + last.Error)),
        };
    }

    /// <summary>The bifurcations that a mode could cause near a node, if it crossed the unit circle unseen.</summary>
    public static IEnumerable<PointLabel> HiddenBy(Node node, Mode mode)
    {
        var (kind, parameter) = (Kind(node, mode), node.Problem.Parameter);
        yield return kind;
        var drift = Math.Abs(node.Tangent[parameter]) / node.Metric.Scales[parameter] / node.Metric.Length(node.Tangent);
        if (kind == PointLabel.BranchPoint && drift < Steep + node.Lineariser.TangentNoise)
            yield return PointLabel.Fold;
        if (kind != PointLabel.Hopf && node.Spectrum.Modes.Count(other => other.Sign == Sign.Undecided) > 1)
            yield return PointLabel.Hopf;
    }

    private static PointLabel Kind(Node node, Mode mode) => node.Spectrum.IsComplex(mode) ? PointLabel.Hopf
        : mode.Multiplier.Real < 0 ? PointLabel.PeriodDoubling
        : PointLabel.BranchPoint;

    // Whether the modes that change on an arc cross at places that a shorter one could tell apart.
    private static bool AreApart(Arc arc, Node node, int critical, int changes) =>
        arc.CanShorten && Separation(arc, node, critical, changes, blur: (_, last) => 2 * Math.Sqrt(last.Error)) > Arc.Coincident;

    // The scaled distance between the crossings of the first and the last mode that change; zero if their growths differ by a mere blur.
    private static double Separation(Arc arc, Node node, int critical, int changes, Func<Mode, Mode, double> blur)
    {
        var last = critical + changes - 1;
        var slope = Math.Abs(arc.To.Spectrum[last].Growth - arc.From.Spectrum[last].Growth) / arc.Length;
        var (first, other) = (node.Spectrum[critical], node.Spectrum[last]);
        return first.Growth - other.Growth > blur(first, other) ? (first.Growth - other.Growth) / slope : 0;
    }

    // At a pitchfork's tip one real mode touches zero. If two come within their change over the arc of it, the turn may be a fold.
    private static bool TwoMayCross(Arc arc, Node node)
    {
        var changes = Enumerable.Range(0, node.Spectrum.Modes.Length)
            .Select(rank => Math.Abs(arc.To.Spectrum[rank].Growth - arc.From.Spectrum[rank].Growth));
        return node.Spectrum.Modes.Zip(changes).Count(each =>
            Kind(node, each.First) == PointLabel.BranchPoint && Math.Abs(each.First.Growth) < each.Second) > 1;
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
}
