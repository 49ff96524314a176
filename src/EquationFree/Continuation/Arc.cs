namespace EquationFree.Continuation;

/// <summary>The piece of a curve between two nodes, approximated by the cubic that matches their positions and tangents.</summary>
internal sealed record Arc(Node From, Node To)
{
    public Gauge Gauge => To.Gauge;

    public Vector Chord => To.Position - From.Position;

    public double Length => Gauge.Length(Chord);

    /// <summary>The rate at which the unit tangent turns.</summary>
    public Vector Curvature => (Unit(To, To.Tangent) - Unit(From, From.Tangent)) / Length;

    public Vector InputCurvature => (Unit(To, To.InputTangent) - Unit(From, From.InputTangent)) / Length;

    /// <summary>The position at a share of the way.</summary>
    public Vector PositionAt(double share) => Hermite(share, From.Position, From.Tangent, To.Position, To.Tangent);

    public Vector InputAt(double share) => Hermite(share, From.Input, From.InputTangent, To.Input, To.InputTangent);

    /// <summary>The share of the way at which a position lies, measured along the chord.</summary>
    public double ShareOf(Vector position) => Gauge.Dot(position - From.Position, Chord) / (Length * Length);

    /// <summary>Solves for the node at which the curve cuts a plane, from the guess at a share of the way.</summary>
    public Outcome<Node> Solve(double share, Plane plane, bool secondOrder)
    {
        var near = (share < 0.5 ? From : To) with { Jacobian = From.Jacobian * (1 - share) + To.Jacobian * share };
        return new Corrector(To.Curve, Gauge) { SecondOrder = secondOrder }.Solve(plane, InputAt(share), near);
    }

    // The scales may have grown since the node's tangent was normalised.
    private Vector Unit(Node node, Vector tangent) => tangent / Gauge.Length(node.Tangent);

    private Vector Hermite(double s, Vector start, Vector startSlope, Vector end, Vector endSlope) =>
        start + (end - start) * (s * s * (3 - 2 * s))
            + (Unit(From, startSlope) * (1 - s) - Unit(To, endSlope) * s) * (Length * s * (1 - s));
}
