using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>
/// What is known of a map's derivative: some orthonormal directions of the input, and for each the change of the drift and of the healed
/// state. The map's input is the variables and then some parameters, and its output starts with the drift and the healed state.
/// <para>
/// Every long vector is scaled, and kept by its coordinates in one growing basis. So all further algebra is on small matrices, which have
/// a row for each vector of that basis, and a column for each parameter and then for each direction.
/// </para>
/// </summary>
internal sealed class Subspace
{
    /// <summary>The most directions. The small algebra grows as their cube, and takes seconds for this many.</summary>
    public const int MostDirections = 300;

    /// <summary>A candidate with less than this share outside the subspace adds nothing but round-off.</summary>
    private const double Outside = 1e-7;

    /// <summary>Of what a candidate adds, at least this share must differ from what the others of its batch add.</summary>
    private const double Distinct = 0.05;

    private readonly Basis basis, directions;
    private readonly List<Image> images;
    private readonly Vector variableScales;

    /// <param name="scales">The scales of the input.</param>
    /// <param name="variables">How many of the inputs are variables.</param>
    public Subspace(Vector scales, int variables)
        : this(scales, variables, new Basis(), new Basis(), [])
    {
    }

    private Subspace(Vector scales, int variables, Basis basis, Basis directions, List<Image> images)
    {
        (Scales, Variables, variableScales) = (scales, variables, scales.SubVector(0, variables));
        (this.basis, this.directions, this.images) = (basis, directions, images);
    }

    public Vector Scales { get; }

    public int Variables { get; }

    public int Parameters => Scales.Count - Variables;

    /// <summary>The number of directions among the variables.</summary>
    public int Count => directions.Count;

    public bool IsFull => Count >= Math.Min(Variables, MostDirections);

    /// <summary>Whether it has been carried along for so long that a new one would be cheaper to work in.</summary>
    public bool IsCrowded => basis.Count > MostDirections / 2;

    /// <summary>The change of the lifted state, which is zero for a parameter.</summary>
    public Matrix Lifted => Columns(images.Select((_, k) => k < Parameters ? Vector.Build.Dense(1) : directions[k - Parameters]));

    public Matrix Healed => Columns(images.Select(image => image.Healed));

    public Matrix Drift => Columns(images.Select(image => image.Drift));

    /// <summary>The change of the state a time delta after healing.</summary>
    public Matrix Later => Healed + Drift;

    /// <summary>The error that noise causes in each column.</summary>
    public Vector Noise => images.Select(image => image.Noise).ToVector();

    /// <summary>The greatest share by which the length of its step may have changed a column for the variables.</summary>
    public double Bias => images.Skip(Parameters).Max(image => image.Bias);

    public Subspace Copy() => new(Scales, Variables, basis.Copy(), directions.Copy(), [.. images]);

    /// <summary>Those columns of one of its matrices that belong to the directions.</summary>
    public Matrix OfVariables(Matrix columns) => columns.SubMatrix(0, columns.RowCount, Parameters, Count);

    /// <summary>The coordinates of the variables with which a vector starts.</summary>
    public Vector Absorb(Vector vector) => basis.Absorb(vector.SubVector(0, Variables).PointwiseDivide(variableScales));

    /// <summary>The values of the variables that have some coordinates.</summary>
    public Vector Expand(Vector coordinates) => basis.Combine(coordinates, Variables).PointwiseMultiply(variableScales);

    /// <summary>The same, followed by the parameters' part of a combination of the columns, or by zeros.</summary>
    public Vector WithParameters(Vector coordinates, Vector? weights = null)
    {
        var whole = basis.Combine(coordinates, Scales.Count);
        for (var k = 0; k < Parameters; k++)
            whole[Variables + k] = weights?[k] ?? 0;
        return whole.PointwiseMultiply(Scales);
    }

    /// <summary>The change of the input that a combination of the columns stands for.</summary>
    public Vector InputOf(Vector weights) => WithParameters(Lifted * weights, weights);

    /// <summary>The change of the healed state and the parameters that it causes.</summary>
    public Vector MoveOf(Vector weights) => WithParameters(Healed * weights, weights);

    /// <summary>The most that a direction grows in a whole burst, but at least 1.</summary>
    public double Amplification => Math.Max(1, OfVariables(Later).ColumnNorms(2).Maximum());

    /// <summary>The greatest share of a direction that outlasts healing, but at most 1.</summary>
    public double Survival => Math.Min(1, images.Skip(Parameters).Max(image => image.Healed.L2Norm()));

    /// <summary>For each column, the product of a vector with the move that the column causes.</summary>
    public Vector Products(Vector normal)
    {
        var scaled = normal.PointwiseMultiply(Scales);
        return (basis.Project(scaled) * Healed).MapIndexed((k, value) => k < Parameters ? value + scaled[Variables + k] : value);
    }

    /// <summary>Coordinates, with zeros for the vectors that the basis has gained since.</summary>
    public Vector Padded(Vector coordinates) => Vector.Build.Dense(basis.Count, k => k < coordinates.Count ? coordinates[k] : 0);

    /// <summary>
    /// What is left of a vector, given by its parts, if it is lifted and run for t_skip and delta. What lies outside the directions counts
    /// in full.
    /// </summary>
    public double Lasting(Vector[] parts)
    {
        var (known, gain) = (images[Parameters..], Survival);
        double Of(Vector part)
        {
            var (weights, outside) = directions.Split(Padded(part));
            var later = new double[basis.Count];
            foreach (var (image, weight) in known.Zip(weights))
            {
                Basis.Add(later, weight, image.Healed.AsArray());
                Basis.Add(later, weight, image.Drift.AsArray());
            }

            return Vector.Build.Dense(later).L2Norm() / gain + outside.L2Norm();
        }

        return Math.Sqrt(parts.Select(Of).Sum(length => length * length));
    }

    /// <summary>Measures what some candidates add to the directions, in one batch. The first call also measures the parameters.</summary>
    /// <param name="quotients">How to measure.</param>
    /// <param name="at">Where.</param>
    /// <param name="candidates">Their coordinates.</param>
    /// <returns>The number of new directions.</returns>
    public Outcome<int> Extend(Directional quotients, Sample at, IEnumerable<Vector> candidates)
    {
        var added = NewDirections(candidates);
        var axes = Enumerable.Range(Variables, images.Count == 0 ? Parameters : 0).Select(i => (0 * Scales).With(i, Scales[i]));
        List<Vector> inputs = [.. axes, .. added.Select(direction => WithParameters(direction))];
        if (inputs.Count == 0)
            return 0;
        return quotients.Along(at, inputs).Select(slopes =>
        {
            added.ForEach(direction => directions.Absorb(direction));
            images.AddRange(slopes.Select(slope => new Image(Absorb(slope.Change), AbsorbHealed(slope.Change), slope.Noise, slope.Bias)));
            return added.Count;
        });
    }

    /// <summary>The least change to the columns by which a combination of them causes a change that was seen (Broyden 1965).</summary>
    public void Learn(Vector weights, Vector change)
    {
        var (drift, healed) = (Absorb(change), AbsorbHealed(change));
        var (driftMiss, healedMiss) = (Padded(drift) - Drift * weights, Padded(healed) - Healed * weights);
        foreach (var (k, share) in (weights / weights.DotProduct(weights)).Index())
        {
            images[k] = images[k] with
            {
                Drift = Padded(images[k].Drift) + share * driftMiss,
                Healed = Padded(images[k].Healed) + share * healedMiss,
            };
        }
    }

    private Vector AbsorbHealed(Vector output) => Absorb(output.SubVector(Variables, Variables));

    private List<Vector> NewDirections(IEnumerable<Vector> candidates)
    {
        var (grown, room) = (directions.Copy(), Math.Min(Variables, MostDirections));
        foreach (var candidate in candidates.ToList().Select(Padded))
        {
            var outside = directions.Split(candidate).Remainder;
            var own = grown.Split(outside).Remainder;
            if (grown.Count < room && outside.L2Norm() > Outside * candidate.L2Norm() && own.L2Norm() > Distinct * outside.L2Norm())
                grown.Absorb(own);
        }

        return [.. Enumerable.Range(Count, grown.Count - Count).Select(k => grown[k])];
    }

    private Matrix Columns(IEnumerable<Vector> columns) => Matrix.Build.DenseOfColumnVectors(columns.Select(Padded));

    private sealed record Image(Vector Drift, Vector Healed, double Noise, double Bias);
}
