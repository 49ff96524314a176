using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>
/// The singular values of dP(t_skip; x)/dx, with x and P in units of the model's scales (section 4.2). Every implicit method inverts this
/// matrix. It turns singular if the lifting runs along a fast fibre, if the restriction is blind to a slow direction, or if a coarse
/// variable is not slow.
/// </summary>
public sealed class Conditioning
{
    /// <summary>The least singular value below which dP/dx counts as nearly singular, unless another is asked for.</summary>
    internal const double Threshold = 1e-3;

    internal Conditioning(Matrix jacobian, Vector scales, double uncertainty)
    {
        var decomposition = jacobian.InUnitsOf(scales).Svd();
        SingularValues = [.. decomposition.S];
        WeakestDirection = [.. decomposition.VT.Row(scales.Count - 1)];
        Uncertainty = uncertainty;
    }

    /// <summary>That of dP/dx on a few directions, of which the weakest is given.</summary>
    internal Conditioning(IEnumerable<double> singularValues, Vector weakest, double uncertainty) =>
        (SingularValues, WeakestDirection, Uncertainty) = ([.. singularValues], weakest.ToArray(), uncertainty);

    /// <summary>The singular values, largest first.</summary>
    public IReadOnlyList<double> SingularValues { get; }

    /// <summary>The least singular value. An error in P moves x by up to that error divided by this.</summary>
    public double LeastSingularValue => SingularValues[^1];

    /// <summary>The largest singular value over the least. With one coarse variable it is 1 and says nothing.</summary>
    public double Condition => LeastSingularValue > 0 ? SingularValues[0] / LeastSingularValue : double.PositiveInfinity;

    /// <summary>The change of x, as a unit vector in scaled variables, that healing forgets most.</summary>
    public IReadOnlyList<double> WeakestDirection { get; }

    /// <summary>How far noise, round-off and the difference step can move a singular value.</summary>
    public double Uncertainty { get; }

    /// <summary>Whether the least singular value could be below the threshold.</summary>
    public bool IsNearlySingular(double threshold = Threshold) => LeastSingularValue - Uncertainty < threshold;
}
