using EquationFree.Coarse;

namespace EquationFree.Continuation.Curves;

/// <summary>How accurately points are solved for, as shares of the scales.</summary>
/// <param name="Point">The accuracy of each point, unless the simulator's noise is greater.</param>
/// <param name="Reference">How far the last renewal of the lifting's reference may have moved a point.</param>
/// <param name="DifferenceStep">The user's step for difference quotients, if any.</param>
internal sealed record Tolerances(double Point, double Reference, double? DifferenceStep);

/// <summary>
/// How a problem is linearised near some part of its curve, and so how points are found there. All that depends on the simulator's noise
/// is behind this class, and nothing outside it sees a Jacobian.
/// </summary>
internal abstract record Lineariser(Problem Problem, Metric Metric, Tolerances Tolerances)
{
    /// <summary>The scaled distance over which it takes derivatives for a special point. It sees nothing finer.</summary>
    public abstract double Span { get; }

    /// <summary>Shorter steps than this would see nothing but noise; zero for a simulator with next to none.</summary>
    public abstract double ShortestUsefulStep { get; }

    /// <summary>The angle by which noise can turn a tangent.</summary>
    public abstract double TangentNoise { get; }

    /// <summary>How far along the curve a point may lie from a plane that fixes no coordinate.</summary>
    public virtual double PlaneTolerance => 0;

    /// <summary>Whether the inputs and tangents of its nodes are exact enough to be extrapolated by a polynomial of high degree.</summary>
    public virtual bool HasSmoothInputs => false;

    /// <summary>Finds where the curve cuts a plane, from a good guess, with the reference and the heading of a node nearby.</summary>
    /// <param name="plane">The plane.</param>
    /// <param name="guess">The input from which to start.</param>
    /// <param name="near">The node, whose linearisation stands in for that at the guess.</param>
    /// <param name="precise">Whether to spend more on the derivatives, as locating a special point needs.</param>
    public abstract Outcome<Node> Correct(Plane plane, Vector guess, Node near, bool precise = false);

    /// <summary>Finds where the curve cuts a plane, from a rough guess.</summary>
    public abstract Outcome<Node> Search(Plane plane, Vector guess, Node near, bool precise = false);

    /// <summary>The same, where the node's linearisation says nothing about the guess, as across a corner.</summary>
    public abstract Outcome<Node> SearchAfresh(Plane plane, Vector guess, Node near);

    /// <summary>Matches the restriction, roughly: a stand-in for a node, whose input heals to that node's position.</summary>
    public abstract Outcome<Node> Match(Node node, Vector guess);

    /// <summary>The same, for a stand-in from which a search sets out. That may be rougher, if it saves the search a burst.</summary>
    public virtual Outcome<Node> MatchToSearch(Node node, Vector guess) => Match(node, guess);

    /// <summary>The position and the multipliers at an input. What only a regular point defines is taken from the pattern.</summary>
    public abstract Outcome<Node> Evaluate(Vector input, Node pattern);

    /// <summary>The point, within a scaled distance of an input, at which another branch crosses.</summary>
    public abstract Outcome<Node> Intersection(Vector input, Node pattern, double distance);

    /// <summary>Adapts to a point that has just been accepted.</summary>
    public abstract Adaptation AfterStep(Node reached);

    /// <summary>Adapts to the number of steps in a row that have been rejected from a point.</summary>
    public abstract Adaptation AfterRejections(Node current, int count);

    /// <summary>The same, for a simulator that is so many times as noisy.</summary>
    public abstract Lineariser WithNoiseTimes(double factor);

    /// <summary>The same, with so many times the <see cref="Span"/>.</summary>
    public abstract Lineariser WithSpanTimes(double factor);

    /// <summary>Three standard deviations of the noise in each healed variable.</summary>
    public abstract Vector HealedNoise { get; }

    /// <summary>The same at the end of a burst, which has noise even where nothing is left to heal.</summary>
    public virtual Vector BurstNoise => HealedNoise;

    /// <summary>Whether noise, rather than the problem, may be why a point was not found.</summary>
    public abstract bool HasNoise { get; }
}

/// <summary>What a <see cref="Curves.Lineariser"/> makes of news from the tracer.</summary>
/// <param name="Lineariser">The one to go on with.</param>
/// <param name="HasChanged">Whether it differs so much that earlier points say nothing about the next.</param>
/// <param name="Current">The current point, if it was linearised again.</param>
internal sealed record Adaptation(Lineariser Lineariser, bool HasChanged = false, Node? Current = null);

/// <summary>What a <see cref="Lineariser"/> keeps of the derivatives at one point.</summary>
internal abstract record Linearisation
{
    /// <summary>The singular values of dP(t_skip)/dx.</summary>
    public abstract Conditioning Conditioning { get; }

    /// <summary>The derivative of the step over delta, in the healed variables; null if it is not known as a whole, or is large.</summary>
    public virtual Matrix? StepMatrix => null;

    /// <summary>An estimate for a point a share of the way to another, or beyond.</summary>
    public abstract Linearisation Toward(Linearisation other, double share);

    /// <summary>The same, without what only the next few points need. A curve keeps one for each of its points.</summary>
    public virtual Linearisation Lighter() => this;
}
