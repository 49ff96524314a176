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
    /// <summary>The least scaled step of a quotient, which a segment may magnify a hundred times; and the greatest.</summary>
    private const double LeastStep = 1e-5, GreatestStep = 0.05;

    /// <summary>A centred quotient's best step, as a multiple of the cube root of the noise level.</summary>
    private const double Balance = 0.5;

    /// <summary>Above the first noise level it shapes the steps, and below the second there is only round-off.</summary>
    private const double NoisyLevel = 1e-7, RoundOffLevel = 1e-10;

    /// <summary>A variable that keeps its sign acts on a scale of at most this many times its value.</summary>
    private const double ScalePerValue = 100;

    /// <summary>The segments are improved at most so many times at one point.</summary>
    private const int MostMeshes = 6;

    /// <summary>The noise is measured again after so many rejections in a row, or when an extreme has moved by this share of its scale.</summary>
    private const int RejectionsToMeasure = 3;

    private const double MoveToMeasure = 0.25;

    /// <summary>The scaled lengths of the lines along which noise is measured. The next is tried if values repeat on one.</summary>
    private static readonly double[] Lines = [1e-4, 1e-3, 1e-2];

    /// <summary>A cycle is told from a state at rest if it is this many times as large as the noise and the tolerance.</summary>
    private const double ClearOfRest = 30;

    public CycleProblem Cycles => (CycleProblem)Problem;

    public Vector StateScales => Metric.Scales.SubVector(0, Cycles.Dimension);

    public double NoiseLevel => Noise.ScaledNorm(StateScales);

    public override double Span => StepFor(NoiseLevel);

    public override double ShortestUsefulStep => NoiseLevel > NoisyLevel ? Span / 4 : 0;

    public override double TangentNoise => 3 * NoiseLevel / Span;

    public override Vector HealedNoise => Noise;

    public override bool HasNoise => NoiseLevel > RoundOffLevel;

    private double SpanFactor { get; init; } = 1;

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
        Segment[] segments = [.. orbit.Segments.Select((segment, j) => Lifts.At(this, orbit, orbit.Survey.Starts[j], segment.Duration))];
        return Linearised(segments, orbit.Parameter, node.Tangent).Select(found => node with { Lineariser = this, Linearisation = found });
    }

    public override Outcome<Node> Evaluate(Vector input, Node pattern) => Run(Orbit.Of(pattern).Segments, pattern.Position[^1])
        .Select(orbit => pattern with { Lineariser = this, Linearisation = orbit, Spectrum = orbit.Floquet.Spectrum });

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        new Failure(FailureReason.Singular, "the branch points of cycles are located by their multipliers");

    public override Adaptation AfterStep(Node reached) =>
        new(HasNoise && (reached.Position - (MeasuredAt ?? reached.Position)).Take(Problem.Variables).ToVector()
            .ScaledNorm(Metric.Scales.SubVector(0, Problem.Variables)) > MoveToMeasure ? MeasuredOn(reached) : this);

    public override Adaptation AfterRejections(Node current, int count) => new(count == RejectionsToMeasure ? MeasuredOn(current) : this);

    public override Lineariser WithNoiseTimes(double factor) => this with { Noise = Noise * factor };

    public override Lineariser WithSpanTimes(double factor) => this with { SpanFactor = SpanFactor * factor };

    /// <summary>The same, with the noise that the ends of some segments show.</summary>
    public Shooting Measured(IReadOnlyList<Segment> segments, double parameter)
    {
        const int MostMeasured = 4;
        var (bounds, size) = (Cycles.Liftable, Cycles.Dimension);
        Vector NoiseOf(Segment segment)
        {
            var at = segment.Lifted.Append(parameter).ToVector();
            var inward = at.MapIndexed((i, value) =>
                i == size ? 0 : StateScales[i] / Math.Sqrt(i + 1) * (value - bounds.Lower[i] > bounds.Upper[i] - value ? -1 : 1));
            var noise = 0 * Noise;
            foreach (var length in Lines)
            {
                var roughness = Roughness.Along(Cycles.Map(segment.Reference, segment.Grid(Survey.Parts)), at, length * inward);
                var rows = roughness.Failed ? [] : roughness.Value.Noise.Chunk(size).Select(row => row.ToVector());
                noise = rows.Skip(Survey.Parts).Aggregate(noise, (a, b) => a.PointwiseMaximum(b));
                if (roughness.Failed || !Enumerable.Range(Survey.Parts * size, size).Any(roughness.Value.IsStepped))
                    break;
            }

            return noise;
        }

        var sample = segments.Where((_, j) => j % (1 + (segments.Count - 1) / MostMeasured) == 0);
        return this with { Noise = sample.Select(NoiseOf).Aggregate(Noise / 2, (a, b) => a.PointwiseMaximum(b)) };
    }

    /// <summary>The quotients in a lifted state and the parameter.</summary>
    public Stencil StencilAt(Vector lifted, Survey survey)
    {
        var steps = lifted.Select((value, i) =>
        {
            var keepsSign = survey.Path.All(sample => sample.State[i] * value > 0);
            var scale = keepsSign ? Math.Min(StateScales[i], ScalePerValue * Math.Abs(value)) : StateScales[i];
            return scale * StepFor(Math.Max(NoiseLevel, Noise[i] / scale));
        });
        return new Stencil(steps.Append(Metric.Scales[^1] * Span).ToVector(), SecondOrder: true, Cycles.Liftable);
    }

    /// <summary>The derivatives of each segment, side by side, with further times for each.</summary>
    public Outcome<SegmentSlopes[]> Differentiate(Survey survey, Shot[] shots, double parameter, Func<int, IEnumerable<double>> further)
    {
        var all = Enumerable.Range(0, shots.Length).ToList()
            .SelectInParallel(j => SegmentSlopes.Of(this, survey, shots[j], parameter, further(j)), Problem.Stepper.Model.Cancellation);
        return Array.Find(all, each => each.Failed)?.Failure ?? new Outcome<SegmentSlopes[]>(Array.ConvertAll(all, each => each.Value));
    }

    /// <summary>The orbit of segments as they are, closed or not.</summary>
    public Outcome<Orbit> Run(Segment[] segments, double parameter) =>
        Cycles.Shoot(segments, parameter, Survey.Grids(segments, segments)).Then(shots => Orbit.Of(this, shots, parameter));

    /// <summary>The first point of a curve, from a rough guess of its segments, across a direction in the position.</summary>
    public Outcome<Node> First(Segment[] segments, double parameter, Vector heading, Func<Vector, Plane> through)
    {
        var rough = Run(segments, parameter);
        for (var round = 0; round < MostMeshes && !rough.Failed && new Mesh(rough.Value).Improved(mayJoin: false) is { } better; round++)
            rough = Run(better, parameter);
        return rough.Then(orbit => Headed(orbit, heading)).Then(orbit =>
        {
            var plane = through(orbit.Position);
            return Closed(plane, orbit.Position, orbit, isPatient: true).Select(closed => NodeOf(Improved(closed, plane), plane, near: null));
        }).Select(node => node with { Lineariser = this with { MeasuredAt = node.Position } });
    }

    private double StepFor(double noiseLevel) =>
        Math.Min(GreatestStep, SpanFactor * (Tolerances.DifferenceStep ?? Math.Max(LeastStep, Balance * Math.Cbrt(noiseLevel))));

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
            .Then<Orbit>(orbit => orbit.Survey.Size > ClearOfRest * (NoiseLevel + Tolerances.Point + orbit.Correction)
                ? orbit with { Mesh = near.Mesh }
                : new Failure(FailureReason.NotConverged, "the cycle has shrunk to a state at rest"));
    }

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

    // Cycles have no orientation: their multipliers show where another curve crosses.
    private Node NodeOf(Orbit orbit, Plane plane, Node? near)
    {
        var position = plane.Snap(Problem.Bounds.Clamp(orbit.Position));
        var tangent = near is not null && Metric.Dot(near.Tangent, Orbit.Of(near).Tangent) < 0 ? -orbit.Tangent : orbit.Tangent;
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
            Orientation = double.NaN,
            Spectrum = orbit.Floquet.Spectrum,
            Uncertainty = orbit.Uncertainty,
            ReferenceShift = 0 * position,
            Signature = new Signature(0 * position, near?.Signature.IsPositive ?? true, orbit.Floquet.Spectrum.Unstable),
        };
    }
}
