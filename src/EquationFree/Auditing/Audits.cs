using EquationFree.Continuation;

namespace EquationFree.Auditing;

/// <summary>Tests the method's assumptions on a curve, and finds the error bars of its points.</summary>
public static class Audits
{
    /// <summary>
    /// Solves the special points, and a sample of the others, again under longer healing and other liftings. Then checks what the curve
    /// states against plain runs of the simulator.
    /// </summary>
    /// <exception cref="ArgumentException">The curve has no points.</exception>
    /// <exception cref="Bursts.SimulatorException">The simulator broke down.</exception>
    public static BranchAudit Audit(this Branch branch, AuditOptions? options = null) => branch.Points.Count > 0
        ? new BranchAudit(branch, options ?? new AuditOptions())
        : throw new ArgumentException($"A curve with no points cannot be audited: {branch.Failure?.Message}.", nameof(branch));
}

/// <summary>How a curve is audited.</summary>
public sealed record AuditOptions
{
    /// <summary>The simulator's other liftings, under which the results should hold too.</summary>
    public IReadOnlyList<string> Liftings { get; init; } = [];

    /// <summary>How far a point may move, beyond its noise, as a share of the curve's extent.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>Has no effect: the curve knows whether its simulator is random, by <see cref="ContinuationOptions.IsRandom"/>.</summary>
    public bool? IsRandom { get; init; }

    /// <summary>Whether only the verdict is wanted, so that a point which moves is not tried under ever longer healing.</summary>
    internal bool IsTrial { get; init; }

    /// <summary>The names of the variables, for messages. A field has one name.</summary>
    internal IReadOnlyList<string>? Names { get; init; }

    /// <summary>How many more bursts the simulator will answer.</summary>
    internal Func<int> BurstsLeft { get; init; } = () => int.MaxValue;
}

/// <summary>A number with a half-width that is meant to cover the truth. An error of NaN says that none is known.</summary>
/// <param name="Value">The best value.</param>
/// <param name="Error">The half-width.</param>
public readonly record struct Measurement(double Value, double Error);

/// <summary>A point of a curve with its error bars.</summary>
/// <param name="Parameters">The parameters that vary.</param>
/// <param name="Healed">
/// The healed variables. At a point with no label, their errors are those at its own value of the last parameter.
/// </param>
/// <param name="GrowthRate">The leading growth rate. Its error is known at labelled points only.</param>
/// <param name="Frequency">The angular frequency of a Hopf point; elsewhere null.</param>
public sealed record MeasuredPoint(
    IReadOnlyList<Measurement> Parameters, IReadOnlyList<Measurement> Healed, Measurement GrowthRate, Measurement? Frequency)
{
    /// <summary>On a curve of cycles, what has error bars of the cycle; elsewhere null. Its one healed state has none.</summary>
    public MeasuredCycle? Cycle { get; init; }
}

/// <summary>A cycle with its error bars.</summary>
/// <param name="Period">Its period.</param>
/// <param name="Minima">The least value of each variable.</param>
/// <param name="Maxima">The greatest.</param>
public sealed record MeasuredCycle(Measurement Period, IReadOnlyList<Measurement> Minima, IReadOnlyList<Measurement> Maxima);

/// <summary>How many points of one kind a curve has.</summary>
/// <param name="Value">The number that were found.</param>
/// <param name="Doubt">Why the true number may be another, and what to do about it; null if there is no sign of that.</param>
public sealed record PointCount(int Value, string? Doubt);
