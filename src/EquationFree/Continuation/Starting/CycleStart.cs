using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Cycles;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the first cycle of a curve: the one to which a guess leads.</summary>
internal static class CycleStart
{
    /// <summary>The numbers of periods for which a guess is left to the simulator's own motion, in the order tried.</summary>
    private static readonly int[] Relaxations = [0, 1, 4, 16];

    /// <summary>The guess of the period may be off by this factor.</summary>
    public const double PeriodLeeway = 1.5;

    /// <summary>The return is sought at so many times within a period.</summary>
    private const double Looks = 200;

    /// <summary>A cycle may be a shorter one traversed up to so many times.</summary>
    private const int MostLaps = 12;

    /// <summary>
    /// It may be if it returns to this share of its size, and it is if the shorter one's period agrees to the second share.
    /// </summary>
    private const double Returns = 0.02, SamePeriod = 1e-5;

    private const string Remedy =
        "Start where a plain simulation has settled on the cycle, and give the time between its returns as the period";

    /// <summary>The cycle through a guess of a healed state, or the one to which that leads, with its least period.</summary>
    public static Outcome<Node> AtGuess(CycleProblem problem, Vector healed, double period, Box limits, Tolerances tolerances)
    {
        var stepper = problem.Stepper;
        if (TimeSteps.At(stepper, healed, problem.Delta) > 0)
            return TimeSteps.NoCycles;
        var parameter = stepper.Model.Parameters[problem.Free[1].Name];
        var guess = new Segment(healed, period, stepper.Model.Reference);
        var found = problem.Shoot([guess], parameter, Waveform.Grids([guess], [guess])).Then(shots =>
        {
            Vector Extreme(Func<Vector, Vector, Vector> pick) => shots[0].Values.Aggregate(healed, pick);
            var (least, greatest) = (Extreme((a, b) => a.PointwiseMinimum(b)), Extreme((a, b) => a.PointwiseMaximum(b)));
            var scales = stepper.Model.Scales?.ToVector() ?? FirstScales.OfCycle(least, greatest);
            var metric = problem.MetricAt(Vector.Build.Dense([.. least, .. greatest, period, parameter]), scales);
            var held = problem with { Conservation = Conserved(problem, healed.Append(parameter).ToVector(), scales, tolerances) };
            var shooting = new Shooting(held, metric, tolerances, 0 * scales).Measured([guess], parameter);
            if (TimeSteps.AreWhole(shooting, guess, parameter))
                return TimeSteps.NoCycles;
            var matched = Lifts.Matched(shooting, guess, healed, parameter);
            return Likeliest(period, Relaxations.Select(laps =>
                Relaxed(shooting, matched, parameter, laps).Then(segment => Closed(shooting, segment, parameter)).Select(Once)));
        });
        if (found.Failed)
            return Explained(found.Failure, "no cycle was found from the start", Remedy);
        return limits.Contains(found.Value.Position) ? found : Outside(problem, found.Value.Position);
    }

    /// <summary>A failure with what it means and what to do, unless it says so itself.</summary>
    public static Failure Explained(Failure failure, string meaning, string remedy) =>
        failure == TimeSteps.NoCycles ? failure : failure with { Message = $"{meaning}: {failure.Message}. {remedy}" };

    public static Failure Outside(CycleProblem problem, Vector position) => new(
        FailureReason.OutOfBounds,
        Invariant($"the first cycle, of period {position[problem.Period]:g6} at {problem.Describe(position)}, is outside the range ")
        + "or beyond max_period");

    // Beside a doubled cycle lies the unstable one of half its period, which solves the same equations. So a cycle of another period than
    // the guess is taken only if it attracts, or if the simulator's own motion leads to no better one.
    private static Outcome<Node> Likeliest(double period, IEnumerable<Outcome<Node>> attempts)
    {
        var made = new List<Outcome<Node>>();
        foreach (var attempt in attempts)
        {
            if (!attempt.Failed && (attempt.Value.Spectrum.Unstable == 0 || attempt.Value.Position[^2] > period / PeriodLeeway))
                return attempt;
            made.Add(attempt);
        }

        return Outcomes.First(made);
    }

    private static Conservation? Conserved(CycleProblem problem, Vector guess, Vector scales, Tolerances tolerances)
    {
        var drift = new EquilibriumProblem(problem.Stepper, problem.Delta, problem.Dimension, problem.Free[1..]);
        var quotients =
            new DifferenceQuotients(drift, drift.MetricAt(guess, scales), tolerances, Vector.Build.Dense(drift.Conditions + drift.Size));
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
