using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>A ring of segments with its derivatives: all that a node keeps of its cycle.</summary>
internal sealed record Orbit : Linearisation
{
    private static readonly Failure AtRest = new(FailureReason.NotConverged, "the state is at rest");

    private Orbit(Shooting shooting, Waveform waveform, SegmentSlopes[] slopes, double parameter)
    {
        (Shooting, Waveform, Slopes, Parameter) = (shooting, waveform, slopes, parameter);
        Ring = new Ring(shooting, slopes, waveform);
        Floquet = new Floquet(shooting, Ring.Transfers, waveform);
        Unknowns = slopes.SelectMany(each => each.Shot.Segment.Lifted.Append(each.Shot.Segment.Duration)).Append(parameter).ToVector();
        Position = Uncertainty = Tangent = Heading = Direction = Bend = 0 * Unknowns;
        OfPosition = Ring.OfPeriodAndParameter();
    }

    /// <summary>What found it.</summary>
    public Shooting Shooting { get; }

    public Waveform Waveform { get; }

    public SegmentSlopes[] Slopes { get; }

    /// <summary>The value of the parameter in its bursts.</summary>
    public double Parameter { get; }

    public Ring Ring { get; }

    public Floquet Floquet { get; }

    /// <summary>Each segment's lifted start and duration, and then the parameter.</summary>
    public Vector Unknowns { get; private init; }

    /// <summary>The extremes, the period and the parameter.</summary>
    public Vector Position { get; private init; }

    public Vector Uncertainty { get; private init; }

    /// <summary>The derivative of the position by the ring's unknowns.</summary>
    public Matrix OfPosition { get; private init; }

    /// <summary>The direction of the curve in the position, of unit length.</summary>
    public Vector Tangent { get; private init; }

    /// <summary>The same direction in the ring's unknowns.</summary>
    public Vector Heading { get; private init; }

    /// <summary>The same direction in the <see cref="Unknowns"/>.</summary>
    public Vector Direction { get; private init; }

    /// <summary>The scaled length of the Newton step that its bursts still called for.</summary>
    public double Correction { get; private init; }

    /// <summary>The same for all orbits whose segments have grown from one another's, with none split or joined.</summary>
    public object Lineage { get; init; } = new();

    /// <summary>The segments, each with the end state of the one before as its reference.</summary>
    public Segment[] Segments => SegmentsOf(Unknowns);

    /// <summary>That of the segment where it is best. A variable that is fast on a part of the cycle only is not surplus.</summary>
    public override Conditioning Conditioning => Slopes.Select(each =>
    {
        var (scales, size) = (Shooting.StateScales, Shooting.Cycles.Dimension);
        return new Conditioning(each.OfStart.SubMatrix(0, size, 0, size), scales, Shooting.NoiseLevel / Shooting.Span);
    }).MaxBy(conditioning => conditioning.LeastSingularValue)!;

    // Where each extreme is reached.
    private (int Segment, double Time)[] Extremes { get; init; } = [];

    // The second derivative of the unknowns along the curve.
    private Vector Bend { get; init; }

    public static Orbit Of(Node node) => (Orbit)node.Linearisation;

    /// <summary>
    /// Samples and differentiates segments that have been run. The orbit has no tangent until it is <see cref="Solved"/>.
    /// </summary>
    public static Outcome<Orbit> Of(Shooting shooting, Shot[] shots, double parameter) =>
        Waveform.Of(shooting, shots, parameter).Then(waveform => Of(shooting, waveform, parameter));

    /// <summary>With its last Newton step applied to first order, and with the tangent along which a sum of the unknowns grows.</summary>
    /// <param name="held">The weights of the sum of the ring's unknowns that the step leaves as it is.</param>
    /// <param name="growing">Those of the sum that grows.</param>
    /// <param name="mayMove">Whether the ring is closed, so that the step is short enough to be taken blindly.</param>
    public Outcome<Orbit> Solved(Vector held, Vector growing, bool mayMove)
    {
        var (equations, misses) = (Ring.Holding(held), Shooting.Cycles.Misses([.. Slopes.Select(each => each.Shot)]));
        var (step, heading) = (equations.Step(misses), Ring.Holding(growing).Tangent);
        heading /= Shooting.Metric.Length(OfPosition * heading);
        if (!step.IsFinite() || !heading.IsFinite() || !Floquet.Spectrum.Modes.All(mode => double.IsFinite(mode.Growth)))
            return new Failure(FailureReason.Singular, "the equations of the cycle are singular");

        var cautious = new Ring(Shooting, Slopes, Waveform, SegmentSlopes.Weak);
        return this with
        {
            Unknowns = mayMove ? Unknowns + Ring.Lift(step) + BackOnCycle() : Unknowns,
            Position = mayMove ? Position + OfPosition * step : Position,
            Uncertainty = Uncertainty + equations.Response(OfPosition, misses.Select(miss => miss.PointwiseAbs() + Shooting.Noise)),
            Correction = step.ScaledNorm(Ring.Units),
            Heading = heading,
            Tangent = OfPosition * heading,
            Direction = cautious.Lift(heading),
        };
    }

    /// <summary>The unknowns at the place of the curve that is nearest to a position.</summary>
    public Vector Foresee(Vector position) => DistanceTo(position) is var distance && distance != 0
        ? Unknowns + Direction * distance + Bend * (distance * distance / 2)
        : Unknowns;

    /// <summary>The greatest curvature in each input, beyond some noise, of the segments' ends and of the extremes.</summary>
    public Vector Curvature(Vector noise) => Slopes.Select((each, j) => (Segment: j, Time: each.Shot.Segment.Duration)).Concat(Extremes)
        .Select(place => Slopes[place.Segment].Curvature(place.Time, noise)).Aggregate((a, b) => a.PointwiseMaximum(b));

    public Segment[] SegmentsOf(Vector unknowns)
    {
        var size = Shooting.Cycles.Dimension;
        return [.. Slopes.Select((_, j) => new Segment(
            unknowns.SubVector(j * (size + 1), size), unknowns[j * (size + 1) + size], Slopes.Before(j).Shot.State))];
    }

    /// <summary>The nearer of the two, bent toward the direction of the other if that has the same segments.</summary>
    public override Linearisation Toward(Linearisation other, double share)
    {
        var (near, far) = share < 0.5 ? (this, (Orbit)other) : ((Orbit)other, this);
        var distance = near.DistanceTo(far.Position);
        return near.Lineage == far.Lineage && distance != 0
            ? near with { Bend = (far.Direction / near.Shooting.Metric.Length(far.Tangent) - near.Direction) / distance }
            : near;
    }

    private static Outcome<Orbit> Of(Shooting shooting, Waveform waveform, double parameter)
    {
        if (!(waveform.Size > 0))
            return AtRest;
        var size = shooting.Cycles.Dimension;
        var peaks = Enumerable.Range(0, 2 * size).Select(k => waveform.Extreme(k % size, k < size ? -1 : 1)).ToArray();
        var places = peaks.Select(peak => waveform.Locate(peak.Time)).ToLookup(place => place.Segment, place => place.Time);

        // A simulator's steps end at the times asked for. Without the samples in a jump, its peak would come at another time.
        IEnumerable<double> Further(int j) =>
            waveform.Shots[j].Times.Where(time => waveform.IsInJump(waveform.Starts[j] + time)).Concat(places[j]);
        return shooting.Differentiate(waveform, waveform.Shots, parameter, Further)
            .Then<Orbit>(slopes => slopes.Any(each => each.Velocity.L1Norm() > 0)
                ? new Orbit(shooting, waveform, slopes, parameter).WithExtremes(peaks)
                : AtRest);
    }

    // Nothing fixes a lifted state along the directions that healing wipes out. So that it does not stray, it is kept where the cycle
    // is a healing time earlier.
    private Vector BackOnCycle() => Slopes
        .Select((each, j) => Waveform.At(Waveform.Starts[j] - Shooting.Problem.Stepper.HealingTime) - each.Shot.Segment.Lifted)
        .Zip(Ring.Transfers, (stray, transfer) => transfer.Forgotten(Shooting.Cycles.Shortest(stray)))
        .SelectMany(move => move.Append(0)).Append(0).ToVector();

    private double DistanceTo(Vector position) => Shooting.Metric.Dot(position - Position, Tangent);

    // An extreme does not change with its time, so its derivative is that of the state at a fixed time. An angle that goes round has
    // all values of a turn.
    private Orbit WithExtremes(Peak[] peaks)
    {
        var (problem, size) = (Shooting.Cycles, Shooting.Cycles.Dimension);
        var extremes = peaks.Select((peak, k) =>
        {
            var (variable, (j, time)) = (k % size, Waveform.Locate(peak.Time));
            if (Waveform.Winding(variable) != 0)
                return (Value: k < size ? 0 : problem.Stepper.Model.Periods![variable]!.Value, Error: 0, Slopes: 0 * Unknowns);
            var index = Slopes[j].Shot.IndexOf(time);
            var beside = problem.Shortest(Slopes[j].Shot.Values[index] - peak.Value)[variable];
            return (Value: peak.Value + beside, Error: peak.Error + Math.Abs(beside) + Shooting.Noise[variable],
                Slopes: Ring.Spread(j, Ring.Transfers[j].Healed(Slopes[j].ByTime[index])).Row(variable));
        }).ToList();
        return this with
        {
            Extremes = Array.ConvertAll(peaks, peak => Waveform.Locate(peak.Time)),
            Position = extremes.Select(extreme => extreme.Value).Append(Waveform.Period).Append(Parameter).ToVector(),
            Uncertainty = extremes.Select(extreme => extreme.Error).Append(0).Append(0).ToVector(),
            OfPosition = Matrix.Build.DenseOfRowVectors(extremes.Select(extreme => extreme.Slopes)).Stack(OfPosition),
        };
    }
}
