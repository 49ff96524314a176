using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Continuation.Tracing;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the first cycle of a curve: a small one about a Hopf point, or the one nearest to a guess.</summary>
internal static class CycleStart
{
    /// <summary>The first cycle's scaled distance from its Hopf point, in the order tried.</summary>
    private static readonly double[] Distances = [2 * Tip.Reach, 8 * Tip.Reach, Tip.Reach / 2, Tip.Reach / 10];

    /// <summary>
    /// The scales are widened until the first cycle's multiplier differs from 1 by this much, but by no more than the second factor. A
    /// cycle as large as the scales is then strongly nonlinear.
    /// </summary>
    private const double FirstGap = 1e-3, GreatestWidening = 30;

    /// <summary>A cycle is small enough if the curve has turned by less than this angle since the Hopf point.</summary>
    private const double Straight = 0.3;

    /// <summary>Where other modes are unstable at a Hopf point, each first segment lets them grow by this factor.</summary>
    private const double FirstGrowth = 10;

    /// <summary>The numbers of periods for which a guess is left to the simulator's own motion, in the order tried.</summary>
    private static readonly int[] Relaxations = [0, 1, 4, 16];

    /// <summary>The guess of the period may be off by this factor. The return is sought at so many times within a period.</summary>
    private const double PeriodLeeway = 1.5, Looks = 200;

    /// <summary>A cycle may be a shorter one traversed up to so many times.</summary>
    private const int MostLaps = 12;

    /// <summary>It may be if it returns to this share of its size, and it is if the shorter one's period agrees to the second share.</summary>
    private const double Returns = 0.02, SamePeriod = 1e-5;

    private const string Remedy = "Start where a plain simulation has settled on the cycle, and give the time between its returns as the period";

    private static readonly Failure WholeSteps = new(
        FailureReason.NotConverged, "cycles of a simulator that takes whole steps cannot be followed, since a period is no whole number of them");

    /// <summary>A small cycle, headed away from the Hopf point.</summary>
    public static Outcome<Node> AtHopf(Node hopf, CycleProblem problem, Box limits, Tolerances tolerances)
    {
        if (TimeSteps.Beside(hopf, problem.Stepper) > 0)
            return WholeSteps;
        var (size, parameter) = (problem.Dimension, hopf.Position[^1]);
        var (healed, scales) = (hopf.Position.SubVector(0, size), hopf.Metric.Scales.SubVector(0, size));
        return HopfStart.Frequency(hopf, problem.Stepper, timeStep: 0).Then(frequency =>
        {
            var period = Math.Tau / frequency;
            var position = Vector.Build.Dense([.. healed, .. healed, period, parameter]);
            if (!limits.Contains(position))
                return Outside(problem, position);
            var shooting = new Shooting(problem, problem.MetricAt(position, [.. scales, .. scales]), tolerances, 0 * scales);
            var rest = Lifts.Matched(shooting, new Segment(hopf.Input.SubVector(0, size), period, hopf.State), healed, parameter);
            var growth = Math.Log(hopf.Spectrum.Modes[0].Multiplier.Magnitude) / hopf.Problem.Delta * period;
            var count = (int)Math.Max(1, Math.Ceiling(growth / Math.Log(FirstGrowth)));
            return Oscillation(shooting, hopf, rest, frequency).Then(mode => Small(shooting, mode, rest, count, parameter, limits));
        });
    }

    /// <summary>The cycle through a guess of a healed state, or the one to which that leads, with its least period.</summary>
    public static Outcome<Node> AtGuess(CycleProblem problem, Vector healed, double period, Box limits, Tolerances tolerances)
    {
        var (stepper, size) = (problem.Stepper, problem.Dimension);
        if (TimeSteps.At(stepper, healed, problem.Delta) > 0)
            return WholeSteps;
        var parameter = stepper.Model.Parameters[problem.Free[1].Name];
        var guess = new Segment(healed, period, stepper.Model.Reference);
        var found = problem.Shoot([guess], parameter, Waveform.Grids([guess], [guess])).Then(shots =>
        {
            Vector Extreme(Func<Vector, Vector, Vector> pick) => shots[0].Values.Aggregate(healed, pick);
            var (least, greatest) = (Extreme((a, b) => a.PointwiseMinimum(b)), Extreme((a, b) => a.PointwiseMaximum(b)));
            var scales = stepper.Model.Scales?.ToVector() ?? FirstScales.OfCycle(least, greatest);
            var metric = problem.MetricAt(Vector.Build.Dense([.. least, .. greatest, period, parameter]), [.. scales, .. scales]);
            var held = problem with { Conservation = Conserved(problem, healed.Append(parameter).ToVector(), scales, tolerances) };
            var shooting = new Shooting(held, metric, tolerances, 0 * scales).Measured([guess], parameter);
            var matched = Lifts.Matched(shooting, guess, healed, parameter);
            return FirstOf(Relaxations.Select(laps => Relaxed(shooting, matched, parameter, laps).Then(segment => Closed(shooting, segment, parameter))));
        });
        return found.Failed
            ? found.Failure with { Message = $"no cycle was found from the start: {found.Failure.Message}. {Remedy}" }
            : Once(found.Value) is var once && limits.Contains(once.Position) ? once : Outside(problem, once.Position);
    }

    private static Failure Outside(CycleProblem problem, Vector position) => new(
        FailureReason.OutOfBounds,
        Invariant($"the first cycle, of period {position[problem.Period]:g6} at {problem.Describe(position)}, is outside the range or beyond max_period"));

    // The first success, or else the first failure.
    private static Outcome<Node> FirstOf(IEnumerable<Outcome<Node>> attempts)
    {
        Outcome<Node>? first = null;
        foreach (var attempt in attempts)
        {
            if (!attempt.Failed)
                return attempt;
            first ??= attempt;
        }

        return first!;
    }

    // The oscillation that sets in: the healed state differs from rest by Cosine cos(wt) + Sine sin(wt).
    private static Outcome<(Vector Cosine, Vector Sine, Func<Vector, Vector> Lift)> Oscillation(
        Shooting shooting, Node hopf, Segment rest, double frequency)
    {
        var (problem, scales, size) = (shooting.Cycles, shooting.StateScales, shooting.Cycles.Dimension);
        var time = Math.Min(problem.Delta, rest.Duration / 4);
        var (map, at) = (problem.Map(rest.Reference, [0, time]), rest.Lifted.Append(hopf.Position[^1]).ToVector());
        var stencil = new Stencil(hopf.Metric.Scales * hopf.Lineariser.Span, SecondOrder: true, problem.Liftable);
        return map.At(at).Then(centre => stencil.Jacobian(map, centre)).Select(slopes =>
        {
            Matrix Block(int row) => slopes.SubMatrix(row, size, 0, size).InUnitsOf(scales);
            var healing = new Coarse.HealedSlopes(Block(0));
            var alive = Math.Max(2, healing.CountAbove(SegmentSlopes.Weak * SegmentSlopes.Weak * Math.Min(1, healing.Greatest)));
            var eigen = healing.InHealedVariables(Block(size), alive).Evd();
            var k = Enumerable.Range(0, alive - 1).MinBy(k => (eigen.EigenValues[k] - Complex.FromPolarCoordinates(1, frequency * time)).Magnitude);
            Vector Part(int column) => (healing.Range(alive) * eigen.EigenVectors.Column(column)).PointwiseMultiply(scales);
            var inverse = healing.Preimage(alive).TransposeAndMultiply(healing.Range(alive)).InUnitsOf(1 / scales);
            return (Part(k), -Part(k + 1), (Func<Vector, Vector>)(change => inverse * change));
        });
    }

    private static Outcome<Node> Small(
        Shooting unmeasured, (Vector Cosine, Vector Sine, Func<Vector, Vector> Lift) mode, Segment rest, int count, double parameter, Box limits)
    {
        var swing = (mode.Cosine.PointwisePower(2) + mode.Sine.PointwisePower(2)).PointwiseSqrt();
        var outward = Vector.Build.Dense([.. -swing, .. swing, 0, 0]);
        Segment[] Segments(double distance) => [.. Enumerable.Range(0, count).Select(j => Math.Tau * j / count).Select(phase => rest with
        {
            Lifted = rest.Lifted
                + mode.Lift(mode.Cosine * Math.Cos(phase) + mode.Sine * Math.Sin(phase)) * (distance / unmeasured.Metric.Length(outward)),
            Duration = rest.Duration / count,
        })];

        Outcome<Node> At(Shooting shooting, double distance) => shooting
            .First(Segments(distance), parameter, outward, through => Plane.Across(outward, through, shooting.Metric))
            .Then(limits.Admit)
            .Then<Node>(node => shooting.Metric.Angle(node.Tangent, outward) < Straight + shooting.TangentNoise
                ? node
                : new Failure(FailureReason.NotConverged, "the curve turns too sharply there"));

        // The branch's scales say little about its cycles. So the first one found only shows how large a small one is.
        Outcome<Node> Widened(Node trial, double distance)
        {
            var (shooting, mode) = ((Shooting)trial.Lineariser, trial.Spectrum.Real);
            var (gap, error) = (Math.Abs(mode?.Growth ?? 1), mode?.Error ?? 0);
            var natural = Math.Clamp(Math.Sqrt(FirstGap / (gap + error)), 1, GreatestWidening);
            var clear = Math.Min(Math.Sqrt(2 * Tip.ClearOfError * error / (gap + error)), Tip.GreatestReach / distance * natural / 2);
            var least = outward.PointwiseAbs() * (natural * distance / Distances[0] / shooting.Metric.Length(outward) * Math.Sqrt(2 * swing.Count));
            var wider = shooting.Problem.Stepper.Model.Scales is null
                ? shooting with { Metric = new Metric(shooting.Metric.Scales.PointwiseMaximum(least)) }
                : shooting;
            var factor = Math.Max(natural, clear);
            return FirstOf(new[] { factor, Math.Sqrt(factor) }.Select(each => At(wider, each * distance)).Append(trial));
        }

        var measured = unmeasured.Measured(Segments(Distances[0]), parameter);
        var found = FirstOf(Distances.Select(distance => At(measured, distance).Then(trial => Widened(trial, distance))));
        return found.Failed
            ? found.Failure with
            {
                Message = $"no small cycle was found about the Hopf point: {found.Failure.Message}. See that the range has room on both "
                    + "its sides, or start from a guess of a larger cycle",
            }
            : found;
    }

    private static Conservation? Conserved(CycleProblem problem, Vector guess, Vector scales, Tolerances tolerances)
    {
        var drift = new EquilibriumProblem(problem.Stepper, problem.Delta, problem.Dimension, problem.Free[1..]);
        var quotients = new DifferenceQuotients(drift, drift.MetricAt(guess, scales), tolerances, Vector.Build.Dense(drift.Conditions + drift.Size));
        var jacobian = Calibration.At(quotients, guess, problem.Stepper.Model.Reference);
        return jacobian.Failed ? null : ConservationSearch.Near(jacobian.Value, guess);
    }

    // The segment from where the guess has got to after some periods, until it next comes nearest to that.
    private static Outcome<Segment> Relaxed(Shooting shooting, Segment guess, double parameter, int laps)
    {
        var (problem, period) = (shooting.Cycles, guess.Duration);
        double[] returns = [.. Enumerable.Range(0, (int)(PeriodLeeway * Looks)).Select(k => k * period / Looks)];
        var (from, healing) = (laps * period, problem.Stepper.HealingTime);
        var times = Waveform.With([.. returns.Select(time => from + time)], [0, Math.Max(0, from - healing)]);
        return problem.Shoot([guess], parameter, [times]).Select(shots =>
        {
            var (shot, start) = (shots[0], shots[0].At(from));
            var duration = returns.Where(time => time > period / PeriodLeeway)
                .MinBy(time => problem.Shortest(shot.At(from + time) - start).PointwiseDivide(shooting.StateScales).L2Norm());
            return laps == 0
                ? guess with { Duration = duration }
                : Lifts.Matched(shooting, new Segment(shot.At(Math.Max(0, from - healing)), duration, shot.State), start, parameter);
        });
    }

    private static Outcome<Node> Closed(Shooting shooting, Segment segment, double parameter)
    {
        var plane = Plane.Fixing(shooting.Problem.Parameter, parameter, shooting.Problem.Size);
        return shooting.First([segment], parameter, plane.Normal, _ => plane);
    }

    // A cycle that is traversed several times is not a new one.
    private static Node Once(Node node)
    {
        var (orbit, shooting) = (Orbit.Of(node), (Shooting)node.Lineariser);
        var (waveform, problem) = (orbit.Waveform, shooting.Cycles);
        var shorter =
            from laps in Enumerable.Range(2, MostLaps - 1).Reverse()
            let period = waveform.Period / laps
            where waveform.Repeats(laps, Returns)
            let once = Closed(shooting, orbit.Segments[0] with { Duration = period }, orbit.Parameter)
            where !once.Failed && Math.Abs(once.Value.Position[problem.Period] - period)
                <= SamePeriod * period + once.Value.Uncertainty[problem.Period] + node.Uncertainty[problem.Period]
            select once.Value;
        return shorter.FirstOrDefault() ?? node;
    }
}
