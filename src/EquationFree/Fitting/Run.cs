namespace EquationFree.Fitting;

/// <summary>One run of a random simulator.</summary>
/// <param name="Site">The position that it was meant to heal to. Unlike what it did heal to, this holds no noise.</param>
/// <param name="Input">The state that was lifted, and then the parameters.</param>
/// <param name="Healed">The healed state; empty if the run was refused.</param>
/// <param name="Drift">By how much that moves over delta; empty if the run was refused.</param>
/// <param name="Group">The one of the <see cref="Replicas"/> that it belongs to.</param>
internal sealed record Run(double[] Site, double[] Input, double[] Healed, double[] Drift, int Group)
{
    public bool IsRefused => Healed.Length == 0;
}

/// <summary>Runs that are wanted.</summary>
/// <param name="Region">The region that they are for.</param>
/// <param name="Sites">The positions that they are to heal to.</param>
internal sealed record Order(Region Region, IReadOnlyList<double[]> Sites);
