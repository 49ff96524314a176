using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>A bound of a variable that no run leaves, as an epidemic that has died out stays so.</summary>
internal sealed record AbsorbingBound(int Variable, double Value);

/// <summary>A row for each variable with a value and its replicas, as a function of the position.</summary>
internal delegate Matrix Surface(double[] position);

/// <summary>Local fits, blended where they overlap into one smooth drift. That can be followed as an exact simulator would be.</summary>
/// <param name="Space">The positions.</param>
/// <param name="Fits">The fits.</param>
/// <param name="Absorbing">The bounds on which the drift is known to be zero, and is made exactly so.</param>
internal sealed record Atlas(Space Space, IReadOnlyList<LocalFit> Fits, IReadOnlyList<AbsorbingBound> Absorbing)
{
    /// <summary>A position is covered if it lies within this radius of some fit. Further out, a polynomial soon gets worse.</summary>
    public const double Covered = 0.62;

    /// <summary>Up to this radius a fit still answers, so that a step can find that it has left the covered part.</summary>
    private const double Answered = 0.92;

    /// <summary>No fit is free of this much noise, as a share of its extent.</summary>
    private const double RoundOff = 1e-15;

    // A fit counts by the inverse of its standard error. Its runs scatter more about it where it fits badly, so then it counts for less.
    private double[] Trust { get; } =
    [
        .. Fits.Select(fit => Math.Sqrt(fit.Runs) / (fit.Noise.Select((noise, i) => noise / Fits[0].Region.Extents[i]).Sum() + RoundOff)),
    ];

    /// <summary>The extent of all the fits together in each variable, and at least that of any one.</summary>
    public Vector Scales => Enumerable.Range(0, Space.Variables).Select(i => Math.Max(
        Fits.Max(fit => fit.Region.Centre[i]) - Fits.Min(fit => fit.Region.Centre[i]), 2 * Fits.Max(fit => fit.Region.Extents[i])))
            .ToVector();

    /// <summary>The fit in which a position lies deepest.</summary>
    public LocalFit Nearest(double[] position) => Fits.MinBy(fit => fit.Region.Radius(position))!;

    public bool Covers(double[] position) => Fits.Any(fit => fit.Region.Holds(position, Covered));

    public bool Reaches(double[] position) => Fits.Any(fit => fit.Region.Holds(position, Answered));

    public Vector Drift(double[] position) => Blend(position, k => Fits[k].Drift, columns: 1).Column(0);

    /// <summary>A drift about a position, by differences that suit the fit there.</summary>
    public Expansion Expand(Func<double[], Vector> drift, Vector position) =>
        new(drift, position, Nearest([.. position]).Region.WidthsAt([.. position]));

    public Matrix DriftWithReplicas(double[] position) => Blend(position, k => Fits[k].Drift);

    /// <summary>What the terms of the next degree would add.</summary>
    public Matrix Misfit(double[] position) => Blend(position, k => Fits[k].Misfit);

    /// <summary>What runs under another setting add to the drift; NaN where too few of them land.</summary>
    public Surface Correction(IReadOnlyList<Run> others)
    {
        var corrections = Fits.Select(fit => fit.Correction(others)).ToList();
        return position => Blend(position, k => corrections[k]);
    }

    private Matrix Blend(double[] position, Func<int, Polynomial?> part, int columns = Polynomial.Columns)
    {
        var (sum, total) = (new double[Space.Variables * columns], 0.0);
        for (var k = 0; k < Fits.Count; k++)
        {
            var weight = Fits[k].Region.Bump(position) * Trust[k];
            if (weight > 0 && part(k) is { } polynomial)
            {
                sum.Add(weight, Absorbed(polynomial, position, columns));
                total += weight;
            }
        }

        return Matrix.Build.Dense(Space.Variables, columns, Array.ConvertAll(sum, value => value / total));
    }

    // What noise has left of the drift on an absorbing bound is taken off, there wholly and further away less.
    private double[] Absorbed(Polynomial polynomial, double[] position, int columns)
    {
        var values = polynomial.At(position, columns);
        foreach (var (i, bound) in Absorbing)
        {
            var (distance, onBound) =
                ((position[i] - bound) / polynomial.Coordinates.Region.Extents[i], position.ToVector().With(i, bound).ToArray());
            var share = Math.Pow(Math.Max(0, 1 - 4 * distance * distance), 4);
            var left = share > 0 ? polynomial.At(onBound, columns) : [];
            for (var k = i; k < left.Length; k += Space.Variables)
                values[k] -= share * left[k];
        }

        return values;
    }
}
