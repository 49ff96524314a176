namespace EquationFree.Continuation.Curves;

/// <summary>The piece of a curve between two nodes, approximated by the cubic that matches their positions and tangents.</summary>
internal sealed record Arc(Node From, Node To)
{
    /// <summary>The corrector is unreliable this near to where branches cross, so events within this length of that count as one.</summary>
    public const double Coincident = 4e-3;

    /// <summary>An arc has to hold a few spans of its lineariser, or its two ends see the same thing.</summary>
    private const double LeastSpans = 3;

    /// <summary>The failure that asks for a shorter step, so as to take events one at a time.</summary>
    public static Failure Crowded { get; } = new(FailureReason.NotConverged, "several things happen within one step");

    public Lineariser Lineariser => To.Lineariser;

    /// <summary>By default, the one in which its end was found.</summary>
    public Metric Metric { get; init; } = To.Metric;

    public Vector Chord => To.Position - From.Position;

    public double Length => Metric.Length(Chord);

    /// <summary>Whether shorter ones have been tried, and ended too near to a crossing.</summary>
    public bool IsShortest { get; init; }

    /// <summary>Whether a shorter arc could tell more.</summary>
    public bool CanShorten => !IsShortest && Length > Math.Max(Crosses ? Coincident : 0, LeastSpans * Lineariser.Span);

    /// <summary>Whether the stability is known at both its ends.</summary>
    public bool IsDecided => From.IsDecided && To.IsDecided;

    /// <summary>Whether the curve turns back in the parameters.</summary>
    public bool Turns => Metric.Dot(From.Signature.Drift, To.Signature.Drift) < 0;

    /// <summary>Whether the orientation changes sign: another branch crosses, or the step has jumped to one.</summary>
    public bool Crosses => From.Signature.IsPositive != To.Signature.IsPositive;

    /// <summary>The rate at which the unit tangent turns.</summary>
    public Vector Curvature => (Unit(To, To.Tangent) - Unit(From, From.Tangent)) / Length;

    public Vector InputCurvature => (Unit(To, To.InputTangent) - Unit(From, From.InputTangent)) / Length;

    /// <summary>The test function for a turn: how much of a node's tangent goes the way in which the parameters set out.</summary>
    public double Drift(Node node) => Metric.Dot(node.Tangent, From.Signature.Drift) / Metric.Length(node.Tangent);

    /// <summary>The position at a share of the way.</summary>
    public Vector PositionAt(double share) => Hermite(share, From.Position, From.Tangent, To.Position, To.Tangent);

    /// <summary>The direction at a share of the way. In the middle it is the chord's, which is better known than a tangent.</summary>
    public Vector TangentAt(double share) => Chord / Length + Curvature * ((share - 0.5) * Length);

    public Vector InputAt(double share) => Hermite(share, From.Input, From.InputTangent, To.Input, To.InputTangent);

    /// <summary>The share of the way at which a position lies, measured along the chord.</summary>
    public double ShareOf(Vector position) => Metric.Dot(position - From.Position, Chord) / (Length * Length);

    /// <summary>Solves for the node at which the curve cuts a plane, from the guess at a share of the way.</summary>
    public Outcome<Node> Solve(double share, Plane plane, Lineariser lineariser, bool precise)
    {
        var near = (share < 0.5 ? From : To) with { Linearisation = From.Linearisation.Toward(To.Linearisation, share) };
        return lineariser.Correct(plane, InputAt(share), near, precise);
    }

    // The scales may have changed since the node's tangent was normalised.
    private Vector Unit(Node node, Vector tangent) => tangent / Metric.Length(node.Tangent);

    private Vector Hermite(double s, Vector start, Vector startSlope, Vector end, Vector endSlope) =>
        start + (end - start) * (s * s * (3 - 2 * s))
            + (Unit(From, startSlope) * (1 - s) - Unit(To, endSlope) * s) * (Length * s * (1 - s));
}
