using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation;

/// <summary>A parameter that a continuation varies. The simulator is never asked for a value outside its range.</summary>
/// <param name="Name">The parameter's name.</param>
/// <param name="Lower">Its least value.</param>
/// <param name="Upper">Its greatest value.</param>
public sealed record ParameterRange(string Name, double Lower, double Upper)
{
    /// <summary>Whether to step in the logarithm of the parameter, which needs a range above zero.</summary>
    public bool IsLogarithmic { get; init; }
}

/// <summary>
/// How a curve is followed. Lengths are measured in the healed variables and the parameters, each as a share of its scale: a parameter's
/// range, and for a variable the model's scale or else its extent along the curve.
/// </summary>
public sealed record ContinuationOptions
{
    /// <summary>Bounds on each healed variable, which may be infinite. The curve ends where it meets one.</summary>
    public IReadOnlyList<(double Lower, double Upper)>? Limits { get; init; }

    /// <summary>Values of the parameter to land on; on a curve of folds, of the second parameter.</summary>
    public IReadOnlyList<double> At { get; init; } = [];

    /// <summary>The longest step.</summary>
    public double MaxStep { get; init; } = 0.08;

    /// <summary>The most points in either direction from the start.</summary>
    public int MaxPoints { get; init; } = 5000;

    /// <summary>The accuracy to which each point is solved, unless the simulator's noise is greater.</summary>
    public double Tolerance { get; init; } = 1e-7;

    /// <summary>How far the last renewal of the lifting's reference may have moved a point.</summary>
    public double ReferenceTolerance { get; init; } = 1e-5;

    /// <summary>The step of difference quotients; by default it follows the simulator's noise, which is measured.</summary>
    public double? DifferenceStep { get; init; }

    /// <summary>How far, in each coordinate's own units, the chord between two points may stray from the curve.</summary>
    public (double Absolute, double Relative)? ChordTolerance { get; init; }

    /// <summary>
    /// Whether the simulator's values depend on the seed. It is then followed by local fits to single runs. By default a few runs find
    /// that out.
    /// </summary>
    public bool? IsRandom { get; init; }

    /// <summary>
    /// For a random simulator: the wanted error bar of a bifurcation's parameter, as a share of its range; by default 0.01.
    /// </summary>
    public double? Accuracy { get; init; }

    /// <summary>
    /// For a random simulator: the most runs; by default 20,000. An audit adds a quarter for each other lifting. If neither this nor the
    /// accuracy is set, an <see cref="Bursts.Ensemble"/> gets about as many runs as its means would have cost, and all are spent.
    /// </summary>
    public int? MaxRuns { get; init; }

    /// <summary>Told of each accepted point; for a random simulator, of one point after each batch of runs.</summary>
    public Action<CurvePoint>? Progress { get; init; }

    /// <summary>Whether to linearise in a Krylov subspace; by default, where that is cheaper.</summary>
    internal bool? UsesSubspaces { get; init; }

    internal Tolerances Tolerances => new(Tolerance, ReferenceTolerance, DifferenceStep);
}
