namespace EquationFree.Fitting;

/// <summary>A number that should be known better: a weighted sum of the drift at some points close together.</summary>
/// <param name="Points">The points. The first is where the number belongs.</param>
/// <param name="Weights">A row for each variable and a column for each point.</param>
/// <param name="Error">How well it is known.</param>
/// <param name="Wanted">The error that would do.</param>
internal sealed record Goal(IReadOnlyList<double[]> Points, Matrix Weights, FitError Error, double Wanted)
{
    /// <summary>No estimate of the runs needed goes beyond this factor. A growth rate that is truly zero would need them all.</summary>
    private const double GreatestNeed = 100;

    /// <summary>Whether it rests on slopes, which a wider region gives better.</summary>
    public bool IsSlope { get; init; }

    /// <summary>The factor by which the runs near it have to grow.</summary>
    public double Need => double.MinNumber(GreatestNeed, Math.Pow(Error.Width / Wanted, 2));
}
