using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Continuation.Tracing;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Starting;

/// <summary>
/// Finds a first cycle about a Hopf point. The branch's scales say little about its cycles, so the amplitude is sought: large enough for
/// the stability to be clear, and small enough to be nearly harmonic. The scales then follow from that cycle.
/// </summary>
internal sealed class SmallCycle
{
    /// <summary>The scaled distance of the first cycle from its Hopf point.</summary>
    private const double Distance = 2 * Tip.Reach;

    /// <summary>
    /// By this share the multiplier, the period or the parameter should have changed there, so that a cycle as large as the scales is
    /// strongly nonlinear. Where errors demand a larger cycle, the multiplier may have changed by the second share.
    /// </summary>
    private const double Departure = 1e-3, GreatestGap = 0.05;

    /// <summary>The amplitude is changed by at most this factor at once, so many times, and is right within the third factor.</summary>
    private const double GreatestChange = 5, MostChanges = 10, Leeway = 1.4;

    /// <summary>Where other modes are unstable at the Hopf point, each first segment lets them grow by this factor.</summary>
    private const double FirstGrowth = 10;

    /// <summary>A variable may move another by this many scales for one of its own, beyond what the modes' growth explains.</summary>
    private const double GreatestCoupling = 5;

    /// <summary>A cycle whose period differs from the Hopf point's by more than this share is not one of its small ones.</summary>
    private const double OtherPeriod = 0.25;

    private const string Remedy =
        "See that the range has room on both its sides. Else give the variables' scales, or start from a guess of a larger cycle";

    /// <summary>The first amplitudes that are tried, as multiples of the one that the branch's scales suggest.</summary>
    private static readonly double[] Amplitudes = [1, 10, 0.1, 100, 0.01, 1000];

    private readonly Shooting shooting;
    private readonly Vector origin;
    private readonly Box limits;
    private readonly (Segment AtRest, int Count) segments;

    // The healed state differs from rest by the amplitude times cosine cos(wt) + sine sin(wt), and this matrix lifts that.
    private readonly Vector cosine, sine;
    private readonly Matrix lifting;

    // How strongly each variable acts on each other, as a share of what is allowed.
    private readonly Matrix couplings;

    private SmallCycle(Shooting shooting, Vector origin, Box limits, (Segment AtRest, int Count) segments, Matrix slopes, double time)
    {
        (this.shooting, this.origin, this.limits, this.segments) = (shooting, origin, limits, segments);
        var size = shooting.Cycles.Dimension;
        var whole = slopes.SubMatrix(size, size, 0, size);
        couplings = whole.PointwiseAbs() / (GreatestCoupling * whole.SpectralRadius());
        var scales = Raised(shooting.StateScales);
        Matrix Block(int row) => slopes.SubMatrix(row, size, 0, size).InUnitsOf(scales);
        var healing = new HealedSlopes(Block(0));
        var alive = Math.Max(2, healing.CountAbove(SegmentSlopes.Weak * SegmentSlopes.Weak * Math.Min(1, healing.Greatest)));
        lifting = healing.Inverse(alive).InUnitsOf(1 / scales);

        // The real and imaginary parts of a complex pair's vector are neighbouring columns.
        var eigen = healing.InHealedVariables(Block(size), alive).Eigen();
        var multiplier = Complex.FromPolarCoordinates(1, Math.Tau * time / segments.AtRest.Duration);
        var pair = Enumerable.Range(0, alive - 1).MinBy(k => (eigen.EigenValues[k] - multiplier).Magnitude);
        var parts = healing.Range(alive) * eigen.EigenVectors.SubMatrix(0, alive, pair, 2);
        parts *= Distance / Math.Sqrt(2) / parts.FrobeniusNorm();
        (cosine, sine) = (parts.Column(0).PointwiseMultiply(scales), -parts.Column(1).PointwiseMultiply(scales));
    }

    private Vector Swing => 2 * (cosine.PointwisePower(2) + sine.PointwisePower(2)).PointwiseSqrt();

    /// <summary>The cycle, headed away from the Hopf point.</summary>
    public static Outcome<Node> About(Node hopf, CycleProblem problem, Box limits, Tolerances tolerances)
    {
        if (TimeSteps.Beside(hopf, problem.Stepper) > 0)
            return TimeSteps.NoCycles;

        // A range may end at the Hopf point, which is known only to within its error.
        var (size, parameter) = (problem.Dimension, Math.Clamp(hopf.Position[^1], limits.Lower[^1], limits.Upper[^1]));
        parameter = Math.Abs(parameter - hopf.Position[^1]) <= Limits.Slack(hopf)[^1] ? parameter : hopf.Position[^1];
        var (healed, scales) = (hopf.Position.SubVector(0, size), hopf.Metric.Scales.SubVector(0, size));
        return HopfStart.Frequency(hopf, problem.Stepper, timeStep: 0).Then(frequency =>
        {
            var period = Math.Tau / frequency;
            var origin = Vector.Build.Dense([.. healed, .. healed, period, parameter]);
            if (!limits.Contains(origin))
                return CycleStart.Outside(problem, origin);
            var shooting = new Shooting(problem, problem.MetricAt(origin, scales), tolerances, 0 * scales);
            var rest = Lifts.Matched(shooting, new Segment(hopf.Input.SubVector(0, size), period, hopf.State), healed, parameter);
            var count = (int)Math.Max(1, Math.Ceiling(hopf.GrowthRate * period / Math.Log(FirstGrowth)));

            // Over at most a quarter of the period, the pair's multipliers tell which way it turns.
            var time = Math.Min(problem.Delta, period / 4);
            var map = problem.Map(rest.Reference, [0, time]);
            var stencil = new Stencil(hopf.Metric.Scales * hopf.Lineariser.Span, SecondOrder: true, problem.Liftable);
            return map.At(rest.Lifted.Append(parameter).ToVector()).Then(centre => stencil.Jacobian(map, centre))
                .Then(slopes => new SmallCycle(shooting, origin, limits, (rest, count), slopes, time).Find());
        });
    }

    private Outcome<Node> Find()
    {
        var found =
            Outcomes.First(Amplitudes.Select(amplitude => At(amplitude, Distance).Select(node => (amplitude, node))));
        if (found.Failed)
            return CycleStart.Explained(found.Failure, "no small cycle was found about the Hopf point", Remedy);

        var (amplitude, node) = found.Value;
        for (var change = 0; change < MostChanges; change++)
        {
            var (factor, distance) = Better(node);
            var next = Outcomes.First(new[] { factor * amplitude, Math.Sqrt(factor) * amplitude }
                .Select(other => At(other, distance).Select(cycle => (other, cycle))));
            if (next.Failed)
                return node;
            (amplitude, node) = next.Value;
            if (Math.Abs(Math.Log(Better(node).Factor)) < Math.Log(Leeway))
                return node;
        }

        return DepartureOf(node) > Departure / GreatestChange ? node : new Failure(
            FailureReason.Singular,
            "the Hopf point is degenerate: cycles of every size lie at its own value of the parameter, as in a linear model. Start from a "
            + "guess of a cycle at another value");
    }

    // The factor on a cycle's amplitude, and the scaled distance that it should then have. Each departure grows as the amplitude squared.
    private (double Factor, double Distance) Better(Node node)
    {
        var (gap, error) = node.Spectrum.Real is { } mode ? (Math.Abs(mode.Growth), mode.Error) : (0, 0);
        var clear = Math.Min(2 * Tip.ClearOfError * error / gap, GreatestGap / Math.Max(0, gap - error));
        var square =
            Math.Clamp(double.MaxNumber(Departure / DepartureOf(node), clear), Math.Pow(GreatestChange, -2), Math.Pow(GreatestChange, 2));
        return (Math.Sqrt(square), Math.Clamp(Distance * Math.Sqrt(square * gap / Departure), Distance, Tip.GreatestReach / 2));
    }

    private double DepartureOf(Node node) => Math.Max(
        Math.Abs(node.Spectrum.Real?.Growth ?? 0),
        Math.Max(Math.Abs(node.Position[^2] / origin[^2] - 1), Math.Abs(node.Position[^1] - origin[^1]) / node.Metric.Scales[^1]));

    // The cycle of an amplitude, in scales that put it no further than a distance from the Hopf point.
    private Outcome<Node> At(double amplitude, double distance)
    {
        var (rest, count) = segments;
        Segment[] Guess(double size) => [.. Enumerable.Range(0, count).Select(j => Math.Tau * j / count).Select(phase => rest with
        {
            Lifted = rest.Lifted + lifting * (cosine * Math.Cos(phase) + sine * Math.Sin(phase)) * size,
            Duration = rest.Duration / count,
        })];

        // A variable that takes no part in the pair may be driven by it. That goes as the amplitude squared, and so ignores its sign.
        var (guess, full) = (Guess(amplitude), Math.Sqrt(cosine.Count / 2.0) / distance);
        Segment[] opposite = [guess[0], Guess(-amplitude)[0], Guess(0)[0]];
        return shooting.Cycles.Shoot(opposite, origin[^1], [.. opposite.Select(segment => segment.Grid(Waveform.Parts))]).Then(shots =>
        {
            var driven = shots[0].Values.Select((value, k) => (value + shots[1].Values[k] - 2 * shots[2].Values[k]).PointwiseAbs() / 2)
                .Aggregate((a, b) => a.PointwiseMaximum(b)).MapIndexed((i, size) => size > Swing[i] * amplitude ? size : 0);
            var scales = Raised(shooting.StateScales.PointwiseMaximum(Swing * (amplitude * full) + driven * (full * full / cosine.Count)));
            var scaled = (shooting with { Metric = shooting.Problem.MetricAt(origin, scales) }).Measured(guess, origin[^1]);
            if (TimeSteps.AreWhole(scaled, guess[0], origin[^1]))
                return TimeSteps.NoCycles;
            var outward = Vector.Build.Dense([.. -Swing, .. Swing, 0, 0]);
            return scaled.First(guess, origin[^1], outward, through => Plane.Across(outward, through, scaled.Metric)).Then(limits.Admit)
                .Then(Own).Select(node => scaled.Metric.Dot(node.Tangent, outward) < 0 ? node.Reversed() : node);
        });
    }

    // From too large a guess, Newton's method may find a cycle about another equilibrium.
    private Outcome<Node> Own(Node cycle)
    {
        if (Math.Abs(cycle.Position[^2] / origin[^2] - 1) > OtherPeriod)
            return new Failure(FailureReason.NotConverged, "the cycle that was found has another period");
        var (size, scales) = (cosine.Count, shooting.StateScales);
        var swing = shooting.Cycles.Swing(cycle.Position);
        var offset = shooting.Cycles.Shortest(cycle.Position.SubVector(0, size) + swing / 2 - origin.SubVector(0, size));
        var offsetOfPair = offset.MapIndexed((i, value) => Swing[i] / scales[i] >= Swing.ScaledNorm(scales) / 2 ? value : 0);
        return offsetOfPair.ScaledNorm(scales) <= swing.ScaledNorm(scales)
            ? cycle
            : new Failure(FailureReason.NotConverged, "the cycle that was found does not go round the Hopf point");
    }

    // A scale is too small if another variable, by its own scale, moves this one by many of them.
    private Vector Raised(Vector scales)
    {
        for (var sweep = 1; sweep < scales.Count; sweep++)
            scales = scales.PointwiseMaximum(couplings.EnumerateRows().Select(row => row.PointwiseMultiply(scales).Maximum()).ToVector());
        return scales;
    }
}
