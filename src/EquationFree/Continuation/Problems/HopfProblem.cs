using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Problems;

/// <summary>
/// Hopf points in two parameters: equilibria with the multipliers exp(±i w t) over a time t. The frequency w is an unknown, and the first
/// of the free coordinates. The conditions are on the pair's product and sum, which stay smooth where it meets at 1, at w = 0.
/// </summary>
internal sealed record HopfProblem(ImplicitStepper Stepper, double Delta, int Variables, FreeParameter[] Free, Vector Steps)
    : CriticalProblem(Stepper, Delta, Variables, Free, Steps)
{
    /// <summary>The time is halved until the pair turns by no more than this angle. At pi the sum would not tell the frequency.</summary>
    private const double GreatestPhase = 2.5;

    /// <summary>The scale of the frequency, as a multiple of it or of its first value.</summary>
    private const double ScalePerFrequency = 2;

    /// <summary>The conditions are differenced once more, so their own steps are this many times a single quotient's.</summary>
    private const double StepPerSpan = 3;

    public override int OwnUnknowns => 1;

    public override IReadOnlyList<PointLabel> Bifurcations => [PointLabel.BogdanovTakens];

    // Where the curve started, and the scales there.
    private (Vector Input, Vector Scales)? First { get; init; }

    // A mode that is lost in the error of the quotients leaves the pair alone, whereas leaving it out tilts the others by its share.
    protected override double LeastSurvival => 1e-9;

    /// <summary>The frequency as a coordinate, before anything is known of it.</summary>
    public static FreeParameter Frequency { get; } = new("frequency", 0, double.PositiveInfinity);

    /// <summary>The steps for a curve that starts at a node, whose own have been fitted to the model's curvature and noise.</summary>
    public static Vector FirstSteps(Node node, double? given) =>
        node.Metric.Scales * (given ?? Math.Max(node.Lineariser.Span, Math.Min(LeastStep, StepPerSpan * node.Lineariser.Span)));

    /// <summary>The same problem, from a Hopf point with a frequency. A map cannot turn by more than pi in one of its time steps.</summary>
    public HopfProblem From(Node hopf, double frequency, double timeStep) => this with
    {
        First = (hopf.Input, hopf.Metric.Scales),
        Stepper = Stepper with { Model = Stepper.Model with { TimeStep = timeStep } },
        Free = [Frequency with { Upper = Math.PI / timeStep, FinestSize = frequency }, .. Free[1..]],
    };

    public override Outcome<TestFunction?> ChangeOn(Arc arc) =>
        arc.Crosses && arc.CanShorten ? Arc.Crowded : new Outcome<TestFunction?>((TestFunction?)null);

    public override double? FrequencyAt(Node node) => node.Position[Variables];

    public override PointLabel LabelOnLimit(Node node) => node.Position[Variables] == 0 ? PointLabel.BogdanovTakens : node.Label;

    public override Metric MetricAt(Vector position, IEnumerable<double> scales) => new(base.MetricAt(position, scales).Scales
        .With(Variables, ScalePerFrequency * Math.Max(position[Variables], Free[0].FinestSize ?? 0)));

    // The steps grow as the scales do, with the distance from the start, or a solver's error would come to drown the quotients.
    protected override Vector StepsAt(Vector input) => First is var (start, scales)
        ? Vector.Build.Dense(Variables, i => Steps[i] * double.Hypot(1, (input[i] - start[i]) / scales[i]))
        : Steps;

    protected override double DeltaAt(Vector input)
    {
        var time = Delta / Math.Pow(2, Math.Max(0, Math.Ceiling(Math.Log2(input[Variables] * Delta / GreatestPhase))));
        return Stepper.Model.TimeStep is > 0 and var step ? step * Math.Max(1, Math.Floor(time / step + 1e-9)) : time;
    }

    protected override double[] Criticality(Vector input, Matrix? slopes) =>
        Criticality(input, slopes?.IsFinite() == true ? slopes.Eigen().EigenValues.Select(value => 1 + value).ToList() : []);

    // Of all pairs that are real or conjugate, the one that comes nearest to meeting the conditions.
    public override double[] Criticality(Vector input, IReadOnlyList<Complex> multipliers)
    {
        var sum = 2 * Math.Cos(input[Variables] * DeltaAt(input));
        var misses =
            from one in multipliers.Index()
            from other in multipliers.Skip(one.Index + 1)
            where one.Item.Imaginary == -other.Imaginary
            select new[] { (one.Item * other).Real - 1, (one.Item + other).Real - sum };
        return misses.MinBy(miss => Math.Abs(miss[0]) + Math.Abs(miss[1])) ?? [double.NaN, double.NaN];
    }
}
