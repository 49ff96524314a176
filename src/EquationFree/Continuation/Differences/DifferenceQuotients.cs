using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>Linearises by a difference quotient in each unknown.</summary>
/// <param name="Problem">What is linearised.</param>
/// <param name="Metric">The scales, of which the steps are shares.</param>
/// <param name="Tolerances">How accurately points are solved for.</param>
/// <param name="Noise">Three standard deviations of the roughness of each output.</param>
internal sealed record DifferenceQuotients(Problem Problem, Metric Metric, Tolerances Tolerances, Vector Noise)
    : Differencing(Problem, Metric, Tolerances, Noise)
{
    /// <summary>Twice what a well-behaved solve from a rough guess takes.</summary>
    private const int MaxIterations = 30;

    /// <summary>After so many rejections in a row, the difference steps may be too long for the curvature.</summary>
    private const int RejectionsToRefine = 3;

    // The noise may have been measured with no healing, where only the drift has any.
    public override Vector HealedNoise => Noise.SubVector(Problem.Conditions, Problem.Variables)
        .PointwiseMaximum(Noise.SubVector(0, Problem.Variables) * (Problem.Stepper.HealingTime > 0 ? 0.5 : 0));

    public override Vector BurstNoise => HealedNoise.PointwiseMaximum(Noise.SubVector(0, Problem.Variables));

    public override bool HasSmoothInputs => !IsNoisy && !Problem.Stepper.Model.IsFitted;

    public Stencil Stencil(bool centred = false) => new(Metric.Scales * DifferenceStep(centred), IsCentred(centred), Problem.Bounds);

    public Newton Newton() => new(Stencil(), Metric.Scales, Tolerances.Point) { Noise = Noise, MaxIterations = MaxIterations };

    public override Outcome<Differencing> Calibrated(Vector input, object? reference) =>
        Calibration.At(this, input, reference).Select<Differencing>(jacobian => jacobian.Quotients);

    public override Outcome<Node> First(Plane plane, Vector guess, object? reference) =>
        new Corrector(this).Search(plane, guess, reference);

    public override Outcome<Sample> Lift(Vector position, Vector guess, object? reference) =>
        Matching.Find(this, position, guess, reference).Select(match => match.Root.Sample with { Input = match.Finer });

    public override Outcome<Node[]> Branches(Node crossing) => SaddleSearch.Branches(this, crossing);

    public override Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false) =>
        new Corrector(this, precise).Correct(plane, guess, near);

    public override Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false) =>
        new Corrector(this, precise).Search(plane, guess, near, Jacobian.Of(near));

    public override Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near) =>
        new Corrector(this).Search(plane, guess, near, estimate: null);

    public override Outcome<Node> Match(Node node, Vector guess) =>
        Matching.Find(this, node.Position, guess, node.State).Select(match => StandIn(node, match.Root) with { Input = match.Finer });

    // The search then takes its first step from the match's last burst.
    public override Outcome<Node> MatchToSearch(Node node, Vector guess) =>
        Matching.Find(this, node.Position, guess, node.State).Select(match => StandIn(node, match.Root));

    public override Outcome<Node> Evaluate(Vector input, Node pattern) =>
        SaddleSearch.Probe(this, pattern, Problem.Bounds.Clamp(input)).Select(probe => probe.Node);

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        SaddleSearch.Near(this, pattern, input, distance);

    public override Adaptation AfterStep(Node reached) => Recalibration.AfterStep(this, reached);

    public override Adaptation AfterRejections(Node current, int count) =>
        count == RejectionsToRefine ? Recalibration.Refine(this, current) : base.AfterRejections(current, count);

    public Outcome<Jacobian> Differentiate(BatchMap map, Sample at, bool centred = false) =>
        Stencil(centred).Quotients(map, at).Select(found => new Jacobian(this, found.Slopes, centred) { Bends = found.Bends });

    protected override Outcome<Vector> NoiseAt(Node node) => Recalibration.NoiseAt(this, node, Recalibration.NoisyLine);

    protected override Differencing Assuming(Vector noise, Node node) =>
        Calibration.FitSteps(this with { Noise = noise }, Jacobian.Of(node));

    private Node StandIn(Node node, Root match) =>
        node with { Lineariser = this, Linearisation = new Jacobian(this, match.Jacobian, Centred: false), Input = match.Sample.Input };
}
