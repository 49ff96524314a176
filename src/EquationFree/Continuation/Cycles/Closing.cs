using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>Closes a ring of segments by Newton's method. Each segment's derivatives get a Broyden update of their own.</summary>
/// <param name="Shooting">The problem, its scales and its noise.</param>
/// <param name="Near">An orbit with as many segments, whose derivatives are the first estimate.</param>
/// <param name="Held">The weights of a sum of the ring's unknowns that is to stay as it is.</param>
/// <param name="IsPatient">Whether the guess is rough. If not, the search gives up early, and so keeps to its own curve.</param>
internal sealed record Closing(Shooting Shooting, Orbit Near, Vector Held, bool IsPatient)
{
    /// <summary>
    /// The most iterations, and the most times that the derivatives are taken anew, from a good guess and from a rough one.
    /// </summary>
    private static readonly (int Iterations, int Renewals) Brisk = (16, 2), Patient = (60, 12);

    /// <summary>A full step has to gain at least this share of the way.</summary>
    private const double Progress = 0.25;

    /// <summary>A patient step is cut down to this share. No step changes an unknown by more than the second share of its scale.</summary>
    private const double LeastDamping = 1.0 / 32, LongestStep = 0.3;

    /// <summary>
    /// A simulator's values jump a little where its steps fit into the times once more. So a search that stalls with fresh derivatives at
    /// a miss below this share of the cycle's size has arrived, and what is left goes into the point's error.
    /// </summary>
    private const double Stalled = 3e-5;

    /// <summary>The greatest miss, as a share of the cycle's size, that may be left where no step mends it.</summary>
    private const double GreatestLeftover = 3e-3;

    /// <summary>A direction is followed if it outlasts healing by this many times the miss, so that its step stays below a scale.</summary>
    private const double ClearOfMiss = 3;

    /// <summary>A secant from a miss of fewer noises than this would spoil the derivatives.</summary>
    private const double SecantMargin = 30;

    /// <summary>The most times that the references are renewed, and the ring closed again.</summary>
    private const int MaxRenewals = 6;

    /// <summary>The bursts of the closed ring, and their parameter. Each one's reference is the end state of the one before.</summary>
    public Outcome<Attempt> From(Segment[] segments, double parameter)
    {
        var closed = Run(segments, parameter, Near.Slopes).Then(Close);
        for (var renewal = 0; renewal < MaxRenewals && closed is { Failed: false, Value.Shots: [{ State: not null }, ..] }; renewal++)
        {
            var last = closed.Value;
            Segment[] leaning = [.. last.Shots.Select((shot, j) => shot.Segment with { Reference = last.Shots.Before(j).State })];
            var renewed = Run(leaning, last.Parameter, last.Slopes);
            closed = renewed.Then(Close);
            if (!renewed.Failed && Miss(renewed.Value) <= Math.Max(Shooting.Tolerances.Reference, Newton.NoiseMargin * Shooting.NoiseLevel))
                break;
        }

        return closed.Then<Attempt>(ring => Miss(ring) <= GreatestLeftover * Near.Waveform.Size + Newton.NoiseMargin * Shooting.NoiseLevel
            ? ring
            : new Failure(FailureReason.Singular, "healing wipes out a direction in which the cycle has yet to close"));
    }

    private Outcome<Attempt> Close(Attempt at)
    {
        var (limits, damping, renewals, isFresh) = (IsPatient ? Patient : Brisk, 1.0, 0, false);
        for (var iteration = 0; iteration < limits.Iterations; iteration++)
        {
            var ring = new Ring(Shooting, at.Slopes, Near.Waveform, share: ClearOfMiss * Miss(at));
            var equations = ring.Holding(Held);
            var step = equations.Step(Shooting.Cycles.Misses(at.Shots));
            var size = ring.Length(step);
            if (!double.IsFinite(size))
                return new Failure(FailureReason.Singular, "the equations of the cycle are singular");
            if (size <= Shooting.Tolerances.Point || Miss(at) <= Shooting.NoiseLevel)
                return at;

            var (share, isAlmost) = (Math.Min(damping, LongestStep / size), Miss(at) <= Stalled * Near.Waveform.Size);
            var trial = Moved(at, ring.Lift(step) * share);

            // The next step, or else the miss, has to shrink. A step in the parameter is tiny beside what it does to an unstable segment.
            double Left(Attempt next) =>
                Math.Min(ring.Length(equations.Step(Shooting.Cycles.Misses(next.Shots))) / size, Miss(next) / Miss(at));
            if (!trial.Failed && Left(trial.Value) <= 1 - share * Progress)
            {
                (at, isFresh, damping) = (Updated(at, trial.Value), false, Math.Min(1, 2 * damping));
            }
            else if (Math.Min(Miss(at), size) <= Newton.NoiseMargin * Shooting.NoiseLevel || (isFresh && isAlmost))
            {
                return at;
            }
            else if (!isFresh && (renewals < limits.Renewals || isAlmost))
            {
                var slopes = Shooting.Differentiate(Near.Waveform, at.Shots, at.Parameter, _ => []);
                if (slopes.Failed)
                    return slopes.Failure;
                (at, isFresh, renewals) = (at with { Slopes = slopes.Value }, true, renewals + 1);
            }
            else if (isFresh && IsPatient && share > LeastDamping)
            {
                damping = share / 2;
            }
            else
            {
                return trial.Failure ?? new Failure(
                    FailureReason.NotConverged, Invariant($"Newton's method stalled at a step of {size:g2} of the scales"));
            }
        }

        return new Failure(FailureReason.NotConverged, $"Newton's method did not close the cycle in {limits.Iterations} iterations");
    }

    private double Miss(Attempt at) => Shooting.Cycles.Misses(at.Shots).Max(miss => miss.ScaledNorm(Shooting.StateScales));

    private Outcome<Attempt> Moved(Attempt from, Vector change)
    {
        var changes = Near.SegmentsOf(change);
        return Run(
            [.. from.Shots.Zip(changes, (shot, by) =>
                shot.Segment with { Lifted = shot.Segment.Lifted + by.Lifted, Duration = shot.Segment.Duration + by.Duration })],
            from.Parameter + change[^1],
            from.Slopes);
    }

    private Outcome<Attempt> Run(Segment[] segments, double parameter, SegmentSlopes[] slopes)
    {
        var (problem, bounds) = (Shooting.Cycles, Shooting.Cycles.Liftable);
        if (!segments.All(segment => segment.Duration > 0))
            return new Failure(FailureReason.NotConverged, "a segment of the cycle has shrunk to nothing");
        parameter = Math.Clamp(parameter, bounds.Lower[^1], bounds.Upper[^1]);
        segments = Array.ConvertAll(segments, segment => segment with { Lifted = bounds.Clamp(segment.Lifted) });
        return problem.Shoot(segments, parameter, Waveform.Grids(segments, Near.Segments))
            .Select(shots => new Attempt(shots, parameter, slopes));
    }

    private Attempt Updated(Attempt from, Attempt to)
    {
        var scales = Shooting.InputScales.Append(Near.Waveform.Period).ToVector();
        return Miss(from) <= SecantMargin * Shooting.NoiseLevel ? to : to with
        {
            Slopes =
                [.. from.Slopes.Select((each, j) => each.Updated((from.Shots[j], from.Parameter), (to.Shots[j], to.Parameter), scales))],
        };
    }

    /// <summary>The bursts of a ring at a value of the parameter, and an estimate of their derivatives.</summary>
    internal sealed record Attempt(Shot[] Shots, double Parameter, SegmentSlopes[] Slopes);
}
