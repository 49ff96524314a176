namespace EquationFree.Coarse;

/// <summary>The points that projective integration reached, from its start on. They are kept if it stops early.</summary>
/// <param name="Points">The start and the end of each accepted step; empty if the start could not be matched.</param>
/// <param name="Failure">Why it stopped short of the duration; null if it did not.</param>
public sealed record Trajectory(IReadOnlyList<TrajectoryPoint> Points, Failure? Failure);

/// <summary>A point of a coarse trajectory.</summary>
/// <param name="Time">The time since the start; negative on a backward trajectory.</param>
/// <param name="Healed">The healed state.</param>
/// <param name="X">The argument of the lifting for the burst that passes through the healed state.</param>
/// <param name="State">The microscopic state at the end of that burst, if the simulator returns one.</param>
public sealed record TrajectoryPoint(double Time, double[] Healed, double[] X, object? State);
