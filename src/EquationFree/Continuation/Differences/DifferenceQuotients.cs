using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>Linearises by a difference quotient in each unknown, with steps that follow the simulator's measured noise.</summary>
/// <param name="Problem">What is linearised.</param>
/// <param name="Metric">The scales, of which the steps are shares.</param>
/// <param name="Tolerances">How accurately points are solved for.</param>
/// <param name="Noise">Three standard deviations of the roughness of each output.</param>
internal sealed record DifferenceQuotients(Problem Problem, Metric Metric, Tolerances Tolerances, Vector Noise)
    : Lineariser(Problem, Metric, Tolerances)
{
    /// <summary>Above this noise level, one-sided differences would keep fewer than about three digits.</summary>
    private const double NoisyLevel = 1e-7;

    /// <summary>Below this noise level there is only round-off, summed over a burst.</summary>
    private const double RoundOffLevel = 1e-10;

    /// <summary>The least steps of one-sided and of centred quotients. They lose six and four of the sixteen digits.</summary>
    private const double LeastOneSidedStep = 1e-6, LeastCentredStep = 1e-4;

    /// <summary>A longer step would not fit twice into a parameter's range beside a point in its middle.</summary>
    private const double GreatestStep = 0.15;

    /// <summary>A centred quotient's best step, as a multiple of the cube root of the noise level.</summary>
    private const double CentredBalance = 0.7;

    /// <summary>Twice what a well-behaved solve from a rough guess takes.</summary>
    private const int MaxIterations = 30;

    /// <summary>The scaled move of the input that changes the output by as much as its noise does.</summary>
    public double NoiseLevel { get; init; }

    /// <summary>A factor on the steps of centred quotients, which follows their curvature, and by which their bias is measured.</summary>
    public double CentredFactor { get; init; } = 1;

    /// <summary>The position at which the noise was last measured.</summary>
    public Vector? CalibratedAt { get; init; }

    public bool IsNoisy => NoiseLevel > NoisyLevel;

    public override bool HasNoise => NoiseLevel > RoundOffLevel;

    // The noise may have been measured with no healing, where only the drift has any.
    public override Vector HealedNoise => Noise.SubVector(Problem.Conditions, Problem.Variables)
        .PointwiseMaximum(Noise.SubVector(0, Problem.Variables) * (Problem.Stepper.HealingTime > 0 ? 0.5 : 0));

    public override double Span => DifferenceStep(centred: true);

    public override double ShortestUsefulStep => IsNoisy ? Span / 4 : 0;

    public override double TangentNoise => 3 * NoiseLevel / DifferenceStep(centred: false);

    /// <summary>The scaled step at which a quotient's noise balances its truncation error, for derivatives as the scales suggest.</summary>
    public double DifferenceStep(bool centred)
    {
        var balanced = centred || IsNoisy
            ? Math.Max(LeastCentredStep, CentredBalance * Math.Cbrt(NoiseLevel))
            : Math.Max(LeastOneSidedStep, Math.Sqrt(NoiseLevel));
        return Math.Min(GreatestStep, (Tolerances.DifferenceStep ?? balanced) * Factor(centred));
    }

    /// <summary>Whether quotients are centred, as they are under noise even where that is not asked for.</summary>
    public bool IsCentred(bool asked) => asked || IsNoisy || Tolerances.DifferenceStep > LeastCentredStep;

    public Stencil Stencil(bool centred = false) => new(Metric.Scales * DifferenceStep(centred), IsCentred(centred), Problem.Bounds);

    public Newton Newton() => new(Stencil(), Metric.Scales, Tolerances.Point) { Noise = Noise, MaxIterations = MaxIterations };

    public override Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false) =>
        new Corrector(this, precise).Correct(plane, guess, near);

    public override Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false) =>
        new Corrector(this, precise).Search(plane, guess, near, Jacobian.Of(near));

    public override Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near) =>
        new Corrector(this).Search(plane, guess, near, estimate: null);

    public override Outcome<Node> Match(Node node, Vector guess) =>
        Matching.Find(this, node.Position, guess, node.State).Select(root => node with
        {
            Lineariser = this,
            Linearisation = new Jacobian(this, root.Jacobian, Centred: false),
            Input = root.Sample.Input,
        });

    public override Outcome<Node> Evaluate(Vector input, Node pattern) =>
        SaddleSearch.Probe(this, pattern, Problem.Bounds.Clamp(input)).Select(probe => probe.Node);

    public override Outcome<Node> Intersection(Vector input, Node pattern, double distance) =>
        SaddleSearch.Near(this, pattern, input, distance);

    public override Adaptation AfterStep(Node reached) => Recalibration.AfterStep(this, reached);

    public override Adaptation AfterRejections(Node current, int count) => Recalibration.AfterRejections(this, current, count);

    public override Lineariser WithNoiseTimes(double factor) => this with { Noise = Noise * factor };

    public override Lineariser WithSpanTimes(double factor) => this with { CentredFactor = CentredFactor * factor };

    public Outcome<Jacobian> Differentiate(BatchMap map, Sample at, bool centred = false) =>
        Stencil(centred).Quotients(map, at).Select(found => new Jacobian(this, found.Slopes, centred) { Bends = found.Bends });

    // A one-sided step is a hundredth of a centred one, and shrinks with that once it is down to a tenth.
    private double Factor(bool centred) => centred ? CentredFactor : IsNoisy ? 1 : Math.Min(1, 10 * CentredFactor);
}
