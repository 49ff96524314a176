using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Problems;
using EquationFree.Krylov;
using EquationFree.Solving;

namespace EquationFree.Continuation.Subspaces;

/// <summary>
/// Finds the point at which a curve of folds or of Hopf points cuts a plane. The equilibria on that plane have one or two coordinates:
/// the offsets of further planes, across the curve. The conditions on the slow multipliers are then a small system in those offsets.
/// </summary>
/// <param name="Subspaces">The problem, and how it is differenced.</param>
/// <param name="Plane">The plane.</param>
/// <param name="Careful">Whether to spend centred differences.</param>
internal sealed record CriticalPoints(KrylovSubspaces Subspaces, Plane Plane, bool Careful)
{
    /// <summary>The equilibria are differenced, so they are solved for to this share of a point's tolerance.</summary>
    private const double Finer = 0.1;

    /// <summary>The conditions are differenced over this many times the span of the multipliers' own quotients.</summary>
    private const double StepPerSpan = 3;

    /// <summary>From a good guess, a solve that halves its distance at each of so many iterations has arrived.</summary>
    private const int MaxIterations = 12;

    private CriticalProblem Problem => (CriticalProblem)Subspaces.Problem;

    private Metric Metric => Subspaces.Metric;

    private double Step => StepPerSpan * Subspaces.Span;

    /// <summary>The first point of the curve, beside the bifurcation of a branch.</summary>
    public static Outcome<Node> First(KrylovSubspaces subspaces, Plane plane, Vector input, Node point)
    {
        // The problem's own unknowns lie between the variables and the branch's parameter.
        var problem = subspaces.Problem;
        Vector Widened(Vector vector, Vector rest) =>
            rest.MapIndexed((i, value) => i < problem.Variables ? vector[i] : i == problem.FirstParameter ? vector[^1] : value);
        var own = Enumerable.Range(problem.Variables, problem.OwnUnknowns).Select(i => (0 * input).With(i, subspaces.Metric.Scales[i]));
        var across = new Transversal([Widened(point.Tangent, 0 * input), .. own], Slopes: null);
        var near = point with
        {
            Linearisation = (SlowSubspace)point.Linearisation with { Space = null, Transversal = across },
            Input = input,
            Position = Widened(point.Position, input),
            Tangent = plane.Normal,
            Orientation = 1,
        };
        return new CriticalPoints(subspaces, plane, Careful: true).Near(input, near, stayClose: false);
    }

    /// <summary>Corrects a guess, with the reference, the subspace and the heading of a node nearby.</summary>
    public Outcome<Node> Near(Vector guess, Node near, bool stayClose)
    {
        var known = (SlowSubspace)near.Linearisation;
        var (across, ahead) = (known.Transversal!, guess + near.Position - near.Input);
        Plane[] planes = [Plane, .. across.Directions.Select(direction => Plane.Across(direction, ahead, Metric))];
        var newton = new SubspaceNewton(Subspaces.Quotients(near.State), Finer * Subspaces.Tolerances.Point)
        {
            Seeds = known.Seeds,
            StayClose = stayClose,
        };
        var (origin, unsettled) = (Vector.Build.Dense(planes.Length), new Chart(Subspaces, planes, newton, Careful));
        return Settled.Find(Subspaces, newton, unsettled.TargetAt(origin), guess, near.State, known.Space).Then(settled =>
        {
            var chart = unsettled with { Reference = settled.Reference };
            return chart.Evaluate(origin, settled.Root, known.Seeds)
                .Then(first => Solve(chart, first, across.Slopes, stayClose))
                .Then(found => ToNode(chart, found, near))
                .Select(node => node with { ReferenceShift = settled.Shift, Uncertainty = node.Uncertainty + settled.Uncertainty });
        });
    }

    // Newton's method on the offsets across the curve. A sample's state is its equilibrium.
    private Outcome<Equilibrium> Solve(Chart chart, Equilibrium first, Matrix? slopes, bool stayClose)
    {
        var count = first.Conditions.Count;
        var ones = Vector.Build.Dense(count, 1);
        var newton = new Newton(new Stencil(Step * ones), ones, Subspaces.Tolerances.Point)
        {
            Noise = first.Noise,
            StayClose = stayClose,
            MaxIterations = MaxIterations,
        };
        var latest = first;
        Outcome<Sample[]> Map(IReadOnlyList<Vector> inputs)
        {
            var samples = new List<Sample>();
            foreach (var input in inputs)
            {
                var found = chart.Beside(latest, input.Prepend(0).ToVector());
                if (found.Failed)
                    return found.Failure;
                latest = found.Value;
                samples.Add(new Sample(input, latest.Conditions, latest));
            }

            return samples.ToArray();
        }

        var equations = new Equations(Matrix.Build.DenseIdentity(count), 0 * ones);
        return newton.Solve(Map, equations, new Sample(0 * ones, first.Conditions, first), slopes)
            .Select(root => (Equilibrium)root.Sample.State!);
    }

    // The change of the conditions, the position and the input with one offset. It is one-sided where the bounds leave no room.
    private Outcome<(Vector Conditions, Vector Move, Vector Input)> Derivative(Chart chart, Equilibrium at, int k)
    {
        Outcome<Equilibrium> Aside(double offset) => chart.Beside(at, at.Offsets.With(k, at.Offsets[k] + offset));
        var above = Aside(Step);
        var below = Careful || above.Failed ? Aside(-Step) : at;
        if (above.Failed && below.Failed)
            return above.Failure;
        var (to, from) = (above.Failed ? at : above.Value, below.Failed ? at : below.Value);
        var width = to.Offsets[k] - from.Offsets[k];
        Vector Slope(Func<Equilibrium, Vector> part) => (part(to) - part(from)) / width;
        return (Slope(each => each.Conditions), Slope(each => each.Root.Position), Slope(each => each.Root.Input));
    }

    private Outcome<Node> ToNode(Chart chart, Equilibrium at, Node near)
    {
        var derivatives = Enumerable.Range(0, at.Offsets.Count).Select(k => Derivative(chart, at, k)).ToList();
        if (derivatives.Find(derivative => derivative.Failed) is { Failure: { } failure })
            return failure;
        var (slopes, moves, inputs) = (
            Matrix.Build.DenseOfColumnVectors(derivatives.Skip(1).Select(derivative => derivative.Value.Conditions)),
            Matrix.Build.DenseOfColumnVectors(derivatives.Select(derivative => derivative.Value.Move)),
            Matrix.Build.DenseOfColumnVectors(derivatives.Select(derivative => derivative.Value.Input)));

        // The change of the offsets that keeps the conditions as the first one changes, and that which undoes an error in them.
        var inverse = slopes.Inverse();
        var along = (-(inverse * derivatives[0].Value.Conditions)).Prepend(1).ToVector();
        var undoing = Matrix.Build.Dense(1, inverse.ColumnCount).Stack(-inverse);
        var length = Metric.Length(moves * along) * (Metric.Dot(moves * along, near.Tangent) < 0 ? -1 : 1);
        if (!double.IsFinite(length) || length == 0)
            return new Failure(FailureReason.Singular, "the Jacobian is singular");

        var (tangent, responses) = (moves * along / length, moves * undoing);
        var position = Plane.Snap(Problem.Bounds.Clamp(at.Root.Position + responses * at.Conditions));
        var input = (at.Root.Input + inputs * (undoing * at.Conditions))
            .MapIndexed((i, value) => i < Problem.Variables ? value : position[i]);
        var unsolved = Settled.UncertaintyOf(Subspaces, at.Root, new Bordered(at.Root.Space, chart.TargetAt(at.Offsets)));
        return new Node
        {
            Lineariser = Subspaces,
            Linearisation = at.Slow with { Space = at.Root.Space, Transversal = Across(moves, slopes, tangent) },
            Plane = Plane,
            Input = Problem.Bounds.Clamp(input),
            Position = position,
            State = at.Root.Sample.State,
            Tangent = tangent,
            InputTangent = inputs * along / length,
            Orientation = near.Orientation,
            Spectrum = new Spectrum([]),
            Uncertainty = responses.PointwiseAbs() * (at.Error + at.Conditions.PointwiseAbs()) + unsolved,
            ReferenceShift = 0 * position,
            Signature = new Signature(Problem.DriftOf(tangent), near.Orientation > 0, Unstable: 0),
        };
    }

    // Orthonormal directions across the tangent, by Gram and Schmidt's method, and the conditions' slopes along them.
    private Transversal Across(Matrix moves, Matrix slopes, Vector tangent)
    {
        List<(Vector Move, Vector Slope)> found = [(tangent, Vector.Build.Dense(slopes.RowCount))];
        foreach (var (k, slope) in slopes.EnumerateColumnsIndexed())
        {
            var own = found.Aggregate((Move: moves.Column(k + 1), Slope: slope), (rest, other) =>
                (rest.Move - Metric.Dot(rest.Move, other.Move) * other.Move, rest.Slope - Metric.Dot(rest.Move, other.Move) * other.Slope));
            found.Add((own.Move / Metric.Length(own.Move), own.Slope / Metric.Length(own.Move)));
        }

        var across = found[1..];
        return new Transversal(across.ConvertAll(each => each.Move), Matrix.Build.DenseOfColumnVectors(across.Select(each => each.Slope)));
    }
}
