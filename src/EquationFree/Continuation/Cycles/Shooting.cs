using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// Linearises cycles by multiple shooting: difference quotients of each segment on its own, so that the cost grows only in proportion to
/// their number. A point lies exactly on a plane that fixes the period or the parameter, and on any other to first order.
/// </summary>
/// <param name="Problem">A <see cref="CycleProblem"/>.</param>
/// <param name="Metric">The scales.</param>
/// <param name="Tolerances">How accurately points are solved for.</param>
/// <param name="Noise">Three standard deviations of the roughness of each variable at a segment's end.</param>
internal sealed record Shooting(Problem Problem, Metric Metric, Tolerances Tolerances, Vector Noise) : Lineariser(Problem, Metric, Tolerances)
{
    /// <summary>The least scaled step of a quotient, and the greatest.</summary>
    private const double LeastStep = 1e-8, GreatestStep = 0.05;

    /// <summary>A centred quotient's best step, as a multiple of the cube root of the noise level over the squared curvature.</summary>
    private const double Balance = 0.5;

    /// <summary>The noise level that round-off causes, summed over a burst.</summary>
    public const double LeastNoise = 1e-14;

    /// <summary>The curvature that is assumed changes by at most this factor from point to point.</summary>
    private const double CurvatureChange = 10;

    /// <summary>Above the first noise level it shapes the steps, and below the second there is only round-off.</summary>
    private const double NoisyLevel = 1e-7, RoundOffLevel = 1e-10;

    /// <summary>A variable that keeps its sign acts on a scale of at most this many times its value.</summary>
    private const double ScalePerValue = 100;

    /// <summary>The segments are improved at most so many times at one point.</summary>
    private const int MostMeshes = 6;

    /// <summary>
    /// The noise is measured again after so many rejections in a row, and when a variable's size has changed by the factor. Noise that
    /// has not been measured looks like a bend, so it also is when the curvature seems to grow by that factor.
    /// </summary>
    private const double RejectionsToMeasure = 3, ChangeToMeasure = 2;

    /// <summary>A first point is begun again, up to so many times, if its curvature is this many times the one that was assumed.</summary>
    private const int MostFittings = 3, ChangeToRefit = 5;

    /// <summary>One measurement can be low by chance, so the noise that is assumed falls by at most this factor.</summary>
    private const double GreatestFall = 3;

    /// <summary>A cycle is told from a state at rest if it is this many times as large as the noise and the tolerance.</summary>
    private const double ClearOfRest = 30;

    /// <summary>Two laps are the same if they agree to this share of the cycle's size, which is what interpolation allows.</summary>
    private const double Alike = 1e-3;

    /// <summary>A step may land on a cycle that is traversed a multiple of one of these numbers of times.</summary>
    private static readonly int[] Laps = [2, 3, 5];

    public CycleProblem Cycles => (CycleProblem)Problem;

    public Vector StateScales => Metric.Scales.SubVector(0, Cycles.Dimension);

    /// <summary>The scales of what a burst starts from: the variables, and the parameter.</summary>
    public Vector InputScales => StateScales.Append(Metric.Scales[^1]).ToVector();

    public double NoiseLevel => Noise.ScaledNorm(StateScales);

    public override double Span => StepFor(NoiseLevel, Curvature.SkipLast(1).Max());

    public override double ShortestUsefulStep => NoiseLevel > NoisyLevel ? Span / 4 : 0;

    public override double TangentNoise => 3 * NoiseLevel / Span;

    public override Vector HealedNoise => Noise;

    public override bool HasNoise => NoiseLevel > RoundOffLevel;

    private double SpanFactor { get; init; } = 1;

    // How many times as sharply as the scales suggest the segments were last seen to bend, in each variable and in the parameter.
    private Vector Curvature { get; init; } = Vector.Build.Dense(Noise.Count + 1, 1);

    private Vector? MeasuredAt { get; init; }

    public override Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false) =>
        Closed(plane, guess, Orbit.Of(near), isPatient: false).Select(orbit => precise ? orbit : Improved(orbit, plane))
            .Select(orbit => NodeOf(orbit, plane, near));

    public override Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false) =>
        Closed(plane, guess, Orbit.Of(near), isPatient: true).Select(orbit => NodeOf(orbit, plane, near));

    public override Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near) => Search(plane, guess, near);

    public override Outcome<Node> Match(Node node, Vector guess)
    {
        var orbit = Orbit.Of(node);
        Segment[] segments = [.. orbit.Segments.Select((segment, j) => Lifts.At(this, orbit, orbit.Waveform.Starts[j], segment.Duration))];
        return Linearised(segments, orbit.Parameter, node.Tangent).Select(found => node with { Lineariser = this, Linearisation = found });
    }

    public override Outcome<Node> Evaluate(Vector input, Node pattern) => Run(Orbit.Of(pattern).Segments, pattern.Position[^1])
        .Select(orbit => pattern with { Lineariser = this, Linearisation = orbit, Spectrum = orbit.Floquet.Spectrum });

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        new Failure(FailureReason.Singular, "the branch points of cycles are located by their multipliers");

    public override Adaptation AfterStep(Node reached)
    {
        var orbit = Orbit.Of(reached);
        double Size(Vector position, int i) => Math.Max(Math.Abs(position[i]), Math.Abs(position[Cycles.Dimension + i]));
        bool HasChanged(int i) =>
            Math.Abs(Math.Log(Size(reached.Position, i) / Size(MeasuredAt ?? reached.Position, i))) > Math.Log(ChangeToMeasure);
        var isStale = (HasNoise && Enumerable.Range(0, Cycles.Dimension).Any(HasChanged)) 
            || FittedTo(orbit).Curvature.ScaledNorm(Curvature) > ChangeToMeasure;
        return new Adaptation((isStale ? MeasuredOn(reached) : this).FittedTo(orbit));
    }

    public override Adaptation AfterRejections(Node current, int count) => new(count == RejectionsToMeasure ? MeasuredOn(current) : this);

    public override Lineariser WithNoiseTimes(double factor) => this with { Noise = Noise * factor };

    public override Lineariser WithSpanTimes(double factor) => this with { SpanFactor = SpanFactor * factor };

    /// <summary>The same, with the noise that some segments show.</summary>
    public Shooting Measured(IReadOnlyList<Segment> segments, double parameter) =>
        this with { Noise = CycleNoise.Of(this, segments, parameter).PointwiseMaximum(Noise / GreatestFall) };

    /// <summary>The quotients in a lifted state and the parameter.</summary>
    public Stencil StencilAt(Vector lifted, Waveform waveform)
    {
        var steps = lifted.Select((value, i) =>
        {
            var keepsSign = waveform.Path.All(sample => sample.State[i] * value > 0);
            var scale = keepsSign ? Math.Min(StateScales[i], ScalePerValue * Math.Abs(value)) : StateScales[i];
            return scale * StepFor(Math.Max(NoiseLevel, Noise[i] / scale), Math.Max(1, Curvature[i] * scale / StateScales[i]));
        });
        return new Stencil(steps.Append(Metric.Scales[^1] * StepFor(NoiseLevel, Curvature[^1])).ToVector(), SecondOrder: true, Cycles.Liftable);
    }

    /// <summary>The derivatives of each segment, side by side, with further times for each.</summary>
    public Outcome<SegmentSlopes[]> Differentiate(Waveform waveform, Shot[] shots, double parameter, Func<int, IEnumerable<double>> further)
    {
        var all = Enumerable.Range(0, shots.Length).ToList()
            .SelectInParallel(j => SegmentSlopes.Of(this, waveform, shots[j], parameter, further(j)), Problem.Stepper.Model.Cancellation);
        return Array.Find(all, each => each.Failed)?.Failure ?? new Outcome<SegmentSlopes[]>(Array.ConvertAll(all, each => each.Value));
    }

    /// <summary>The orbit of segments as they are, closed or not.</summary>
    public Outcome<Orbit> Run(Segment[] segments, double parameter) =>
        Cycles.Shoot(segments, parameter, Waveform.Grids(segments, segments)).Then(shots => Orbit.Of(this, shots, parameter));

    /// <summary>The first point of a curve, from a rough guess of its segments, across a direction in the position.</summary>
    public Outcome<Node> First(Segment[] segments, double parameter, Vector heading, Func<Vector, Plane> through, int fittings = MostFittings)
    {
        var (rough, scales) = (Run(segments, parameter), StateScales);
        if (fittings > 0 && !rough.Failed && FittedTo(rough.Value) is var fitted && fitted.Curvature.ScaledNorm(Curvature) > ChangeToRefit)
            return fitted.Measured(segments, parameter).First(segments, parameter, heading, through, fittings - 1);
        for (var round = 0; round < MostMeshes && !rough.Failed && new Mesh(rough.Value).Improved(mayJoin: false) is { } better; round++)
            rough = Run(better, parameter);
        return rough.Then(orbit => Headed(orbit, heading)).Then(orbit =>
        {
            var plane = through(orbit.Position);
            return Closed(plane, orbit.Position, orbit, isPatient: true).Select(closed => NodeOf(Improved(closed, plane), plane, near: null));
        }).Select(node => node with { Lineariser = this with { Problem = Cycles.From(node.Position, scales), MeasuredAt = node.Position } });
    }

    private double StepFor(double noiseLevel, double curvature)
    {
        var balanced = Balance * Math.Cbrt(Math.Max(noiseLevel, LeastNoise) / (curvature * curvature));
        return Math.Clamp(SpanFactor * (Tolerances.DifferenceStep ?? balanced), LeastStep, GreatestStep);
    }

    private Shooting FittedTo(Orbit orbit) => this with
    {
        Curvature = orbit.Slopes.Select(each => each.Curvature(Noise)).Aggregate(Curvature / CurvatureChange, (a, b) => a.PointwiseMaximum(b))
            .PointwiseMinimum(Curvature * CurvatureChange).PointwiseMaximum(1),
    };

    private Shooting MeasuredOn(Node node) => Measured(Orbit.Of(node).Segments, node.Position[^1]) with { MeasuredAt = node.Position };

    private Outcome<Orbit> Linearised(Segment[] segments, double parameter, Vector heading) =>
        Run(segments, parameter).Then(orbit => Headed(orbit, heading));

    private Outcome<Orbit> Headed(Orbit orbit, Vector heading)
    {
        var across = Plane.Across(heading, orbit.Position, Metric).Normal * orbit.OfPosition;
        return orbit.Solved(across, across, mayMove: false);
    }

    // The closed orbit at the place of the curve that is nearest to a guess of the position.
    private Outcome<Orbit> Closed(Plane plane, Vector guess, Orbit near, bool isPatient)
    {
        var (unknowns, along) = (near.Foresee(guess), near.Heading.PointwiseDivide(near.Ring.Units).PointwiseDivide(near.Ring.Units));
        var segments = near.SegmentsOf(unknowns);
        var stretch = plane.Coordinate == Cycles.Period ? plane.Offset / segments.Sum(segment => segment.Duration) : 1;
        var parameter = plane.Coordinate == Problem.Parameter ? plane.Offset : unknowns[^1];
        var held = plane.Coordinate is { } coordinate ? near.OfPosition.Row(coordinate) : along;
        return new Closing(this, near, held, isPatient)
            .From([.. segments.Select(segment => segment with { Duration = stretch * segment.Duration })], parameter)
            .Then(closed => Orbit.Of(this, closed.Shots, closed.Parameter))
            .Then(orbit => orbit.Solved(held, along, mayMove: true))
            .Then<Orbit>(orbit => Impostor(orbit, mayRepeat: isPatient) is { } fault
                ? new Failure(FailureReason.NotConverged, fault)
                : orbit with { Mesh = near.Mesh });
    }

    // A state at rest solves the equations too, and so does a cycle that is traversed several times.
    private string? Impostor(Orbit orbit, bool mayRepeat) =>
        !(orbit.Waveform.Size > ClearOfRest * (NoiseLevel + Tolerances.Point + orbit.Correction)) ? "the cycle has shrunk to a state at rest"
        : !mayRepeat && Array.Exists(Laps, laps => orbit.Waveform.Repeats(laps, Alike)) ? "the cycle is a shorter one, traversed several times"
        : null;

    // The same cycle with better segments, as far as it can be closed with them.
    private Orbit Improved(Orbit orbit, Plane plane)
    {
        for (var round = 0; round < MostMeshes && new Mesh(orbit).Improved(mayJoin: true) is { } better; round++)
        {
            var position = orbit.Position;
            var again = Linearised(better, position[^1], orbit.Tangent).Then(rough => Closed(plane, position, rough, isPatient: false));
            if (again.Failed)
                break;
            orbit = again.Value;
        }

        return orbit;
    }

    // The orientation only helps to choose steps, and its sign is not watched: the multipliers show where another curve crosses.
    private Node NodeOf(Orbit orbit, Plane plane, Node? near)
    {
        var position = plane.Snap(Problem.Bounds.Clamp(orbit.Position));
        var tangent = near is not null && Metric.Dot(near.Tangent, Orbit.Of(near).Tangent) < 0 ? -orbit.Tangent : orbit.Tangent;
        var drift = FloquetChanges.Way(tangent, this) == 0 ? 0 * tangent : (0 * tangent).With(Problem.Parameter, tangent[^1]);
        return new Node
        {
            Lineariser = this,
            Linearisation = orbit,
            Plane = plane,
            Input = position,
            Position = position,
            State = orbit.Slopes[^1].Shot.State,
            Tangent = tangent,
            InputTangent = tangent,
            Orientation = orbit.Floquet.Spectrum.Determinant * Metric.Scales[^1] / drift[^1],
            Spectrum = orbit.Floquet.Spectrum,
            Uncertainty = orbit.Uncertainty,
            ReferenceShift = 0 * position,
            Signature = new Signature(drift, near?.Signature.IsPositive ?? true, orbit.Floquet.Spectrum.Unstable),
        };
    }
}
