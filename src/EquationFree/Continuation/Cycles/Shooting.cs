using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// Linearises cycles by multiple shooting: difference quotients of each segment on its own, so that the cost grows only in proportion to
/// their number. The steps follow the noise and the curvature, both of which are measured along the way.
/// </summary>
/// <param name="Problem">A <see cref="CycleProblem"/>.</param>
/// <param name="Metric">The scales.</param>
/// <param name="Tolerances">How accurately points are solved for.</param>
/// <param name="Noise">Three standard deviations of the roughness of each variable at a segment's end.</param>
internal sealed record Shooting(Problem Problem, Metric Metric, Tolerances Tolerances, Vector Noise)
    : Lineariser(Problem, Metric, Tolerances)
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
    private const double NoisyLevel = 1e-7, RoundOffLevel = 1e-12;

    /// <summary>A variable that keeps its sign acts on a scale of at most this many times its value.</summary>
    private const double ScalePerValue = 100;

    /// <summary>
    /// The noise is measured again after so many rejections in a row, and when a variable's size has changed by the factor. Noise that
    /// has not been measured looks like a bend, so it also is when the curvature seems to grow by that factor.
    /// </summary>
    private const double RejectionsToMeasure = 3, ChangeToMeasure = 2;

    /// <summary>A first point is begun again, up to so many times, if its curvature is this many times the one that was assumed.</summary>
    private const int MostFittings = 3, ChangeToRefit = 5;

    /// <summary>One measurement can be low by chance, so the noise that is assumed falls by at most this factor.</summary>
    private const double GreatestFall = 3;

    public CycleProblem Cycles => (CycleProblem)Problem;

    public Vector StateScales => Metric.Scales.SubVector(0, Cycles.Dimension);

    /// <summary>The scales of what a burst starts from: the variables, and the parameter.</summary>
    public Vector InputScales => StateScales.Append(Metric.Scales[^1]).ToVector();

    public double NoiseLevel => Noise.ScaledNorm(StateScales);

    public override double Span => StepFor(NoiseLevel, Curvature.SkipLast(1).Max());

    public override double ShortestUsefulStep => NoiseLevel > NoisyLevel ? Span / 4 : 0;

    public override double TangentNoise => 3 * NoiseLevel / Span;

    // The plane is met to first order, and the second is within a fifth of the longest step.
    public override double PlaneTolerance => 0.015;

    public override Vector HealedNoise => Noise;

    public override bool HasNoise => NoiseLevel > RoundOffLevel;

    private double SpanFactor { get; init; } = 1;

    // How many times as sharply as the scales suggest the segments were last seen to bend, in each variable and in the parameter.
    private Vector Curvature { get; init; } = Vector.Build.Dense(Noise.Count + 1, 1);

    private Vector? MeasuredAt { get; init; }

    private OrbitSearch Orbits => new(this);

    public override Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false) =>
        Orbits.Closed(plane, guess, Orbit.Of(near), isPatient: false)
            .Select(orbit => NodeOf(precise ? orbit : Orbits.Improved(orbit, plane), plane, near));

    public override Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false) =>
        Orbits.Closed(plane, guess, Orbit.Of(near), isPatient: true).Select(orbit => NodeOf(orbit, plane, near));

    public override Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near) => Search(plane, guess, near);

    public override Outcome<Node> Match(Node node, Vector guess)
    {
        var orbit = Orbit.Of(node);
        Segment[] segments = [.. orbit.Segments.Select((segment, j) => Lifts.At(this, orbit, orbit.Waveform.Starts[j], segment.Duration))];
        return Orbits.Open(segments, orbit.Parameter).Then(open => Orbits.Headed(open, node.Tangent))
            .Select(found => node with { Lineariser = this, Linearisation = found });
    }

    public override Outcome<Node> Evaluate(Vector input, Node pattern) => Orbits.Open(Orbit.Of(pattern).Segments, pattern.Position[^1])
        .Select(orbit => pattern with { Lineariser = this, Linearisation = orbit, Spectrum = orbit.Floquet.Spectrum });

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        new Failure(FailureReason.Singular, "the branch points of cycles are located by their multipliers");

    public override Adaptation AfterStep(Node reached)
    {
        var orbit = Orbit.Of(reached);
        double Size(Vector position, int i) => Math.Max(Math.Abs(position[i]), Math.Abs(position[Cycles.Dimension + i]));
        bool HasChanged(int i) =>
            Math.Abs(Math.Log(Size(reached.Position, i) / Size(MeasuredAt ?? reached.Position, i))) > Math.Log(ChangeToMeasure);
        var isStale = (HasNoise && Enumerable.Range(0, Cycles.Dimension).Any(HasChanged)) || IsOutgrownBy(orbit, ChangeToMeasure);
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
            var scale = waveform.KeepsSign(i, value) ? Math.Min(StateScales[i], ScalePerValue * Math.Abs(value)) : StateScales[i];
            return scale * StepFor(Math.Max(NoiseLevel, Noise[i] / scale), Math.Max(1, Curvature[i] * scale / StateScales[i]));
        });
        return new Stencil(
            steps.Append(Metric.Scales[^1] * StepFor(NoiseLevel, Curvature[^1])).ToVector(), SecondOrder: true, Cycles.Liftable);
    }

    /// <summary>The derivatives of each segment, side by side, with further times for each.</summary>
    public Outcome<SegmentSlopes[]> Differentiate(Waveform waveform, Shot[] shots, double parameter, Func<int, IEnumerable<double>> further)
    {
        var all = Enumerable.Range(0, shots.Length).ToList()
            .SelectInParallel(j => SegmentSlopes.Of(this, waveform, shots[j], parameter, further(j)), Problem.Stepper.Model.Cancellation);
        return Array.Find(all, each => each.Failed)?.Failure ?? new Outcome<SegmentSlopes[]>(Array.ConvertAll(all, each => each.Value));
    }

    /// <summary>The first point of a curve, from a rough guess of its segments.</summary>
    /// <param name="segments">The guess.</param>
    /// <param name="parameter">The value of the parameter.</param>
    /// <param name="heading">A direction in the position, to whose side the tangent is to point.</param>
    /// <param name="through">The plane on which to solve, given the guess's position.</param>
    public Outcome<Node> First(Segment[] segments, double parameter, Vector heading, Func<Vector, Plane> through)
    {
        var (fitted, open) = (this, Orbits.Open(segments, parameter));
        for (var round = 0; round < MostFittings && !open.Failed && fitted.IsOutgrownBy(open.Value, ChangeToRefit); round++)
        {
            fitted = fitted.FittedTo(open.Value).Measured(segments, parameter);
            open = fitted.Orbits.Open(segments, parameter);
        }

        var orbits = fitted.Orbits;
        var found = open.Then(orbits.Split).Then(split => orbits.Headed(split, heading)).Then(rough =>
        {
            var plane = through(rough.Position);
            return orbits.Closed(plane, rough.Position, rough, isPatient: true, mayRepeat: true)
                .Select(closed => fitted.NodeOf(orbits.Improved(closed, plane), plane, near: null));
        });
        return found.Select(node =>
            node with { Lineariser = fitted with { Problem = Cycles.From(node.Position, StateScales), MeasuredAt = node.Position } });
    }

    private bool IsOutgrownBy(Orbit orbit, double factor) => FittedTo(orbit).Curvature.ScaledNorm(Curvature) > factor;

    private double StepFor(double noiseLevel, double curvature)
    {
        var balanced = Balance * Math.Cbrt(Math.Max(noiseLevel, LeastNoise) / (curvature * curvature));
        return Math.Clamp(SpanFactor * (Tolerances.DifferenceStep ?? balanced), LeastStep, GreatestStep);
    }

    private Shooting FittedTo(Orbit orbit) => this with
    {
        Curvature = orbit.Curvature(Noise).PointwiseMaximum(Curvature / CurvatureChange).PointwiseMinimum(Curvature * CurvatureChange)
            .PointwiseMaximum(1),
    };

    private Shooting MeasuredOn(Node node) => Measured(Orbit.Of(node).Segments, node.Position[^1]) with { MeasuredAt = node.Position };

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
            Orientation = Problem.OrientationOf(orbit.Floquet.Spectrum, drift, Metric),
            Spectrum = orbit.Floquet.Spectrum,
            Uncertainty = orbit.Uncertainty,
            ReferenceShift = 0 * position,
            Signature = new Signature(drift, near?.Signature.IsPositive ?? true, orbit.Floquet.Spectrum.Unstable),
        };
    }
}
