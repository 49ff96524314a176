using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Fitting;
using EquationFree.Solving;
using Complex = System.Numerics.Complex;

namespace EquationFree.Continuation.Fits;

/// <summary>
/// How a point of a fitted curve, and its multipliers, would change if the drift did, to the first order. Noise, misfit, longer healing
/// and other liftings are all such changes. Each answer is a row of weights on the drift's values at a few points about the position.
/// </summary>
internal sealed record Response : Linearisation
{
    private readonly Atlas atlas;
    private readonly Expansion here;
    private readonly int variables;
    private readonly List<double[]> points;
    private readonly Matrix noise, misfit;
    private readonly Eigenmode[] modes;
    private readonly Lazy<double> diagonal;

    /// <param name="simulator">The fits.</param>
    /// <param name="node">A point that was found on them.</param>
    public Response(FittedSimulator simulator, Node node)
    {
        (atlas, variables) = (simulator.Atlas, node.Problem.Variables);
        here = Expand(atlas, simulator.Drift, node.Problem, node.Position);
        modes = Eigenmode.Of(here.Slopes.SubMatrix(0, variables, 0, variables) + Matrix.Build.DenseIdentity(variables));

        // The position, a step to each side in each coordinate, and a step to each side along the mode that is nearest to folding.
        var along = Folding.Right.Map(part => part.Real).Concat(new double[node.Problem.Free.Length]).ToVector();
        along /= along.ScaledNorm(here.Steps);
        var sides =
            Enumerable.Range(0, node.Problem.Size).SelectMany(j => new[] { 1, -1 }.Select(side => here.Aside(node.Position, j, side)));
        points = [.. sides.Prepend(node.Position).Concat([node.Position + along, node.Position - along]).Select(point => point.ToArray())];
        (noise, misfit) = (Stack(atlas.DriftWithReplicas), Stack(atlas.Misfit));
        diagonal = new(() => Math.Sqrt(Enumerable.Range(0, variables).Sum(i => Math.Pow(ErrorOf(Slopes(i).Row(i)).Width, 2))));
        Shift = ShiftOf(node);

        var weights = Folding.Left.Map(part => part.Real) / (along.SubVector(0, variables) * Folding.Left.Map(part => part.Real));
        var bend = Values(points.Count - 1) + Values(points.Count - 2) - 2 * Values(0);
        FoldCurvature = (along * here.Hessian(weights) * along, weights * bend);
    }

    /// <summary>The move of each coordinate. A special point stays special, and one on a requested value stays on it.</summary>
    public Matrix Shift { get; }

    /// <summary>The drift's second difference along the mode that is nearest to folding. It is zero at a cusp.</summary>
    public (double Value, Vector Row) FoldCurvature { get; }

    public override Conditioning Conditioning => atlas.Nearest(points[0]).Conditioning;

    /// <inheritdoc cref="LocalFit.MissesAFeature"/>
    public bool MissesAFeature => atlas.Fits.Any(fit => fit.MissesAFeature && fit.Region.Holds(points[0], Atlas.Covered));

    public IEnumerable<Complex> Multipliers => modes.Select(mode => mode.Multiplier);

    private Eigenmode Folding => Nearest(1);

    /// <summary>The drift about a position, less what holds its conserved quantities.</summary>
    public static Expansion Expand(Atlas atlas, Func<double[], Vector> drift, Problem problem, Vector position)
    {
        var state = position.SubVector(0, problem.Variables);
        Vector Held(double[] at) =>
            problem.Holding is { } holding ? drift(at) - holding * (at[..state.Count].ToVector() - state) : drift(at);
        return atlas.Expand(Held, position);
    }

    public override Linearisation Toward(Linearisation other, double share) => share < 0.5 ? this : other;

    /// <summary>The change of a multiplier's modulus and, times that modulus, of its phase.</summary>
    public (Vector Growth, Vector Turn) Change(Complex multiplier)
    {
        var mode = Nearest(multiplier);
        Vector Part(Matrix weights) => Direct(weights) + Gradient(weights) * Shift;
        return (Part(mode.Growth), Part(mode.Turn));
    }

    /// <summary>How far noise and misfit can move a multiplier, where the point itself stays.</summary>
    public double ErrorAt(Complex multiplier)
    {
        var mode = Nearest(multiplier);
        var error = double.Hypot(ErrorOf(Direct(mode.Growth)).Width, ErrorOf(Direct(mode.Turn)).Width);
        return error * Credible(multiplier, error);
    }

    public FitError ErrorOf(Vector row) => FitError.Of(row * noise, row * misfit);

    /// <summary>
    /// The share of a multiplier's first-order error that is real. Near another multiplier that error diverges, whereas the two move
    /// by no more than the root of the slopes' error.
    /// </summary>
    public double Credible(Complex multiplier, double error)
    {
        var mode = Nearest(multiplier);
        var gap =
            modes.Where(other => other != mode).Select(other => (other.Multiplier - mode.Multiplier).Magnitude).DefaultIfEmpty(1).Min();
        if (error < gap / 2 || modes.Length == 1)
            return 1;
        return double.MinNumber(1, (Math.Sqrt(gap * error) + diagonal.Value) / error);
    }

    /// <summary>The values of a surface at the points, in the order of a row's weights.</summary>
    public Matrix Stack(Surface surface) => Matrix.Build.DenseOfRowVectors(points.SelectMany(point => surface(point).EnumerateRows()));

    /// <summary>The goal of knowing what a row gives to within an error.</summary>
    public Goal Goal(Vector row, FitError error, double wanted) =>
        new(points, Matrix.Build.Dense(variables, points.Count, row.ToArray()), error, wanted);

    private static int? Held(Node node) =>
        node is { Label: PointLabel.Requested or PointLabel.End, Approach: Approach.Corrector } ? node.Plane.Coordinate : null;

    private Eigenmode Nearest(Complex multiplier) => modes.MinBy(mode => (mode.Multiplier - multiplier).Magnitude)!;

    // The rows that pick the drift at one point, and those that give its derivative by one coordinate.
    private Matrix Values(int point) =>
        Matrix.Build.Dense(variables, variables * points.Count, (i, k) => k == point * variables + i ? 1 : 0);

    private Matrix Slopes(int j) => (Values(2 * j + 1) - Values(2 * j + 2)) / (2 * here.Steps[j]);

    // A weighted sum of the slopes by the variables changes with the drift directly, and with the position.
    private Vector Direct(Matrix weights) => Vector.Build.Dense(variables * points.Count, k =>
    {
        var (point, i) = Math.DivRem(k, variables);
        var (j, side) = Math.DivRem(point - 1, 2);
        return point == 0 || j >= variables ? 0 : (1 - 2 * side) * weights[i, j] / (2 * here.Steps[j]);
    });

    private Vector Gradient(Matrix weights) =>
        here.Bends.Select(bend => bend.SubMatrix(0, variables, 0, variables).PointwiseMultiply(weights).RowSums().Sum()).ToVector();

    // Each condition on the point is a pair: its change with the position, and with the drift. Their sum stays zero.
    private Matrix ShiftOf(Node node)
    {
        var conditions = (node.Approach == Approach.Intersection ? AtCrossing(node) : OnCurve(node)).ToList();
        var shift = -Matrix.Build.DenseOfRowVectors(conditions.Select(condition => condition.ByPosition))
            .Solve(Matrix.Build.DenseOfRowVectors(conditions.Select(condition => condition.ByDrift)));
        if (Held(node) is { } held)
            shift.ClearRow(held);
        return shift;
    }

    private IEnumerable<(Vector ByPosition, Vector ByDrift)> OnCurve(Node node)
    {
        var conditions = here.Slopes.EnumerateRows().Zip(Values(0).EnumerateRows()).ToList();
        var neutral = !node.Problem.HasStability ? Folding : node.Zero is null ? null : Nearest(node.Critical!.Multiplier);
        if (neutral is not null)
            conditions.Add((Gradient(neutral.Growth), Direct(neutral.Growth)));
        var plane = Held(node) is not null ? node.Plane : Plane.Across(node.Tangent, node.Position, node.Metric);
        return conditions.Append((plane.Normal, 0 * conditions[0].Second)).Take(node.Problem.Size);
    }

    private IEnumerable<(Vector ByPosition, Vector ByDrift)> AtCrossing(Node node)
    {
        var (regular, singular, plane, _) = here.Split(node.Metric.Scales);
        var slopes = Matrix.Build.DenseOfRowVectors(Enumerable.Range(0, node.Problem.Size).Select(j => singular * Slopes(j)));
        return regular.Select(row => (row * here.Slopes, row * Values(0)))
            .Concat(plane.EnumerateColumns().Select(direction => (direction * here.Hessian(singular), direction * slopes)));
    }
}
