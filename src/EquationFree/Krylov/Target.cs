using EquationFree.Solving;

namespace EquationFree.Krylov;

/// <summary>The equations that are solved on a map: no drift, or a given healed state; and one plane for each parameter.</summary>
/// <param name="Planes">The product of each normal with the healed state and the parameters is to be its offset.</param>
internal sealed record Target(params IReadOnlyList<(Vector Normal, double Offset)> Planes)
{
    /// <summary>The healed state that is wanted; null to ask for no drift.</summary>
    public Vector? Healed { get; init; }

    /// <summary>A direction along which the drift is left free, for the price of one more plane.</summary>
    public Vector? Slack { get; init; }

    /// <summary>
    /// What a move costs by which the lifted state parts from the healed one. A mode that keeps less than this share through healing is
    /// therefore left alone: solving for it would take wild steps, and change next to nothing.
    /// </summary>
    public double Parting { get; init; } = 1e-4;

    /// <summary>How far a sample is from meeting the equations.</summary>
    public Misfit MisfitOf(Subspace space, Sample sample)
    {
        var position = sample.Output.SubVector(space.Variables, sample.Input.Count);
        return new Misfit(
            space.Absorb(Healed is null ? sample.Output : position.SubVector(0, space.Variables) - Healed),
            [.. Planes.Select(plane => plane.Normal * position - plane.Offset)]);
    }
}

/// <summary>The right-hand side of a <see cref="Bordered"/> system.</summary>
/// <param name="Residual">The coordinates of what is to be removed from the drift, or from the healed state.</param>
/// <param name="OffPlanes">What is to be removed from each plane's product.</param>
internal sealed record Misfit(Vector Residual, double[] OffPlanes);

/// <summary>The best that a subspace can do about a <see cref="Misfit"/>.</summary>
/// <param name="Weights">The combination of its columns.</param>
/// <param name="Move">The scaled length by which that moves the healed state and the parameters, as far as it lasts.</param>
/// <param name="Leftover">The coordinates of the residual that remains. It is the best direction to add.</param>
/// <param name="Slack">How much drift remains along the free direction, in units of that.</param>
internal sealed record Remedy(Vector Weights, double Move, Vector Leftover, double Slack)
{
    /// <summary>
    /// Whether what is left over is a drift. It then lies in fast modes, which come to rest within delta, and so are that far from rest.
    /// </summary>
    public bool LeavesDrift { get; init; }

    /// <summary>The change of the input.</summary>
    public Vector InputIn(Subspace space) => space.InputOf(Weights) + Relaxation(space);

    /// <summary>The change of the healed state and the parameters.</summary>
    public Vector MoveIn(Subspace space) => space.MoveOf(Weights) + Relaxation(space);

    private Vector Relaxation(Subspace space) => LeavesDrift ? space.WithParameters(Leftover) : 0 * space.Scales;
}
