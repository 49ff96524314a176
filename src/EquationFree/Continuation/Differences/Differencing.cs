using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>Linearises a problem at rest by difference quotients, with steps that follow the simulator's measured noise.</summary>
/// <param name="Problem">What is linearised.</param>
/// <param name="Metric">The scales, of which the steps are shares.</param>
/// <param name="Tolerances">How accurately points are solved for.</param>
/// <param name="Noise">Three standard deviations of the roughness of each output that it differences.</param>
internal abstract record Differencing(Problem Problem, Metric Metric, Tolerances Tolerances, Vector Noise)
    : Lineariser(Problem, Metric, Tolerances)
{
    /// <summary>A difference step within this factor of the right one has done no harm.</summary>
    public const double HarmlessFactor = 2;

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

    /// <summary>After so many rejections in a row the noise may have grown; after the second number, it may come in rare jumps.</summary>
    private const int RejectionsToMeasure = 2, RejectionsToAssumeJumps = 4;

    /// <summary>How far the jumps of an adaptive solver's error may exceed its measured roughness.</summary>
    private const double RareJumps = 30;

    /// <summary>Noise above this level is no solver's error, and has no rare jumps.</summary>
    private const double SolverLevel = 1e-5;

    /// <summary>One measurement can be low by chance, so the noise assumed falls by at most this factor.</summary>
    private const double GreatestFall = 3;

    /// <summary>The scaled move of the input that changes the output by as much as its noise does.</summary>
    public double NoiseLevel { get; init; }

    /// <summary>A factor on the steps of centred quotients, which follows their curvature, and by which their bias is measured.</summary>
    public double CentredFactor { get; init; } = 1;

    /// <summary>The position at which the noise was last measured.</summary>
    public Vector? CalibratedAt { get; init; }

    public bool IsNoisy => NoiseLevel > NoisyLevel;

    public override bool HasNoise => NoiseLevel > RoundOffLevel;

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

    public override Lineariser WithSpanTimes(double factor) => this with { CentredFactor = CentredFactor * factor };

    public override Lineariser WithNoiseTimes(double factor) => this with { Noise = Noise * factor };

    public override Adaptation AfterRejections(Node current, int count) => count switch
    {
        RejectionsToMeasure => Remeasured(current, NoiseAt(current)),
        RejectionsToAssumeJumps when NoiseLevel < SolverLevel => Replaced(Assuming(RareJumps * Noise, current), current),
        _ => new Adaptation(this),
    };

    /// <summary>Goes on with the noise that was measured at the current point, or with its own if that failed.</summary>
    public Adaptation Remeasured(Node current, Outcome<Vector> noise)
    {
        var here = this with { CalibratedAt = current.Position };
        return noise.Failed
            ? new Adaptation(here)
            : here.Replaced(here.Assuming(noise.Value.PointwiseMaximum(Noise / GreatestFall), current), current);
    }

    /// <summary>Goes on with other steps. If its own were far from those, the current point is linearised again.</summary>
    public Adaptation Replaced(Differencing better, Node current)
    {
        if (better.DifferenceStep(centred: false) / DifferenceStep(centred: false) is > 1 / HarmlessFactor and < HarmlessFactor)
            return new Adaptation(better);
        var again = better.SearchAfresh(current.Plane, current.Input, current);
        return new Adaptation(better, HasChanged: true, again.Failed ? null : again.Value with { Signature = current.Signature });
    }

    /// <summary>The same, with the noise measured at an input.</summary>
    public abstract Outcome<Differencing> Calibrated(Vector input, object? reference);

    /// <summary>Finds a first point from a rough guess. Its tangent is the one along which the last parameter grows.</summary>
    public abstract Outcome<Node> First(Plane plane, Vector guess, object? reference);

    /// <summary>Matches the restriction, roughly: an input near a guess that heals to a position, as far as any can.</summary>
    public abstract Outcome<Sample> Lift(Vector position, Vector guess, object? reference);

    /// <summary>A point at which two branches cross, headed along each of them.</summary>
    public abstract Outcome<Node[]> Branches(Node crossing);

    /// <summary>Measures the noise at a node, where there is reason to suspect more than is known.</summary>
    protected abstract Outcome<Vector> NoiseAt(Node node);

    /// <summary>The same, with steps that suit another noise near a node.</summary>
    protected abstract Differencing Assuming(Vector noise, Node node);

    // A one-sided step is a hundredth of a centred one, and shrinks with that once it is down to a tenth.
    private double Factor(bool centred) => centred ? CentredFactor : IsNoisy ? 1 : Math.Min(1, 10 * CentredFactor);
}
