namespace EquationFree.Krylov;

/// <summary>
/// Follows one residual while a subspace grows. After healing, a residual lies mostly in fine modes, which the lifting hardly reaches
/// and which would take a direction each. But they die within delta, and do not move what is slow. So a residual counts only with what
/// a burst leaves of it, which is known once it has been added as a direction.
/// </summary>
internal sealed class Residue
{
    /// <summary>A lifting may turn this share of a fine mode into slow ones, which the test by a burst would not show.</summary>
    public const double Leak = 1e-3;

    private Vector[] latest = [];
    private double lasting = double.PositiveInfinity;

    /// <summary>How much of the latest residual can act on slow modes, as far as is known.</summary>
    public double Size => Math.Min(lasting, Length(latest));

    /// <summary>The same with a margin, for error bars.</summary>
    public double Bound => Math.Min(lasting + Leak * Length(latest), Length(latest));

    public static double Length(Vector[] parts) => Math.Sqrt(parts.Sum(part => part * part));

    /// <summary>Takes the residual of a better estimate, in its real and imaginary parts.</summary>
    /// <returns>The directions to add, if it is still above what is allowed.</returns>
    public Need Renew(Subspace space, double allowed, params Vector[] residual)
    {
        lasting = Math.Min(lasting, latest.Length == 0 ? lasting : space.Lasting(latest));
        latest = residual;
        lasting = Math.Min(lasting, space.Lasting(latest));
        return new Need(residual, Size, allowed);
    }
}

/// <summary>Something that a subspace is to give.</summary>
/// <param name="Directions">The coordinates of the directions that would help.</param>
/// <param name="Error">Its error so far.</param>
/// <param name="Allowed">The error that will do.</param>
internal sealed record Need(Vector[] Directions, double Error, double Allowed)
{
    public bool IsOpen => !(Error <= Allowed);
}
