namespace EquationFree.Continuation.Curves;

/// <summary>A converged point of a curve, with all that its linearisation tells.</summary>
internal sealed record Node
{
    /// <summary>What found it.</summary>
    public required Lineariser Lineariser { get; init; }

    public required Linearisation Linearisation { get; init; }

    /// <summary>The plane on which it was solved for.</summary>
    public required Plane Plane { get; init; }

    public required Vector Input { get; init; }

    public required Vector Position { get; init; }

    /// <summary>The end state of its burst: the reference for the bursts near it.</summary>
    public required object? State { get; init; }

    /// <summary>The direction of travel in the position, of unit length.</summary>
    public required Vector Tangent { get; init; }

    /// <summary>The same direction in the input.</summary>
    public required Vector InputTangent { get; init; }

    /// <summary>
    /// Has the sign of the determinant of the Jacobian bordered by the tangent, which changes where another branch crosses.
    /// </summary>
    public required double Orientation { get; init; }

    public required Spectrum Spectrum { get; init; }

    /// <summary>How far noise, tolerances and the last renewal of the reference leave each coordinate of the position in doubt.</summary>
    public required Vector Uncertainty { get; init; }

    /// <summary>How far renewing the reference moved the position: the part of the step to here that no tangent foresees.</summary>
    public required Vector ReferenceShift { get; init; }

    /// <summary>The signs that bifurcations change, which the tracer steadies where they are undecided.</summary>
    public required Signature Signature { get; init; }

    public PointLabel Label { get; init; }

    /// <summary>For a point located as the zero of a test function: that function, and how it varies along the curve.</summary>
    public Zero? Zero { get; init; }

    public Approach Approach { get; init; }

    /// <summary>The kinds of bifurcation that may lie unseen on the step that led to it.</summary>
    public IReadOnlyList<PointLabel> Unresolved { get; init; } = [];

    /// <summary>At a Hopf point, the oscillation that sets in.</summary>
    public Oscillation? Oscillation { get; init; }

    public Problem Problem => Lineariser.Problem;

    public Metric Metric => Lineariser.Metric;

    /// <summary>
    /// The size of a significant change in each coordinate alone. For a field, the metric's are those of all its points at once.
    /// </summary>
    public Vector PointScales => Problem.Layout.AtPoints(Metric.Scales);

    public bool IsDecided => Spectrum.IsDecided;

    /// <summary>Where it lies, in words for a message.</summary>
    public string Place => Problem.Describe(Position);

    /// <summary>That of the leading mode; NaN if there is none.</summary>
    public double GrowthRate => Spectrum.Modes is [var leading, ..] ? Problem.GrowthRate(this, leading.Multiplier.Magnitude) : double.NaN;

    /// <summary>Whether it was put where the curve beside it leads, and cannot be solved for again.</summary>
    public bool IsInferred => Approach is Approach.Corner or Approach.Extrapolation;

    /// <summary>
    /// The mode that changes its stability at a bifurcation. Near a fold, a real one may be nearer to that than a Hopf point's.
    /// </summary>
    public Mode? Critical => Label switch
    {
        PointLabel.Hopf or PointLabel.Torus => Spectrum.Modes.Where(Spectrum.IsComplex).MinBy(mode => Math.Abs(mode.Growth)),
        PointLabel.Fold => Spectrum.Real,
        _ => null,
    } ?? Spectrum.Critical;

    /// <summary>At a bifurcation, the modes other than the critical one, its conjugate, and any of its kind that cross with them.</summary>
    public IEnumerable<Mode> Bystanders
    {
        get
        {
            if (Critical is not { } critical)
                return [];

            // An error splits a double multiplier by its root.
            var split = 2 * Math.Abs(critical.Growth) + Math.Sqrt(critical.Error);
            bool IsAlike(Mode mode) => Math.Abs(Math.Abs(mode.Multiplier.Phase) - Math.Abs(critical.Multiplier.Phase)) <= split;
            return Spectrum.Modes.Where(mode => !IsAlike(mode) || Math.Abs(mode.Growth) > split);
        }
    }

    /// <summary>At a bifurcation, the number of modes that change their stability there.</summary>
    public int CrossingTogether => Spectrum.Modes.Length - Bystanders.Count();

    public Node Reversed() => this with
    {
        Tangent = -Tangent,
        InputTangent = -InputTangent,
        Orientation = -Orientation,
        Signature = Signature with { Drift = -Signature.Drift, IsPositive = !Signature.IsPositive },
    };
}

/// <summary>The oscillation of a pair of multipliers. Its phase over delta gives its frequency only up to whole turns.</summary>
/// <param name="Turns">The whole turns in delta; negative where the phase falls short of them rather than adds to them.</param>
/// <param name="IsKnown">Whether a further time bore those turns out.</param>
internal sealed record Oscillation(int Turns, bool IsKnown)
{
    /// <summary>The angular frequency, given the phase over delta.</summary>
    public double Frequency(double phase, double delta) => Math.Abs(Math.Abs(phase) + Math.Tau * Turns) / delta;
}

/// <summary>What a bifurcation between two points would change.</summary>
/// <param name="Drift">The tangent with its variables set to zero. It reverses at a fold or a cusp.</param>
/// <param name="IsPositive">The sign of the orientation, which changes at a branch point.</param>
/// <param name="Unstable">The number of multipliers outside the unit circle.</param>
internal sealed record Signature(Vector Drift, bool IsPositive, int Unstable)
{
    public bool Agrees(Signature other, Metric metric) =>
        IsPositive == other.IsPositive && Unstable == other.Unstable && metric.Dot(Drift, other.Drift) >= 0;
}
