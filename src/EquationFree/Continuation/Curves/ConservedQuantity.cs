// The namespace is that of the branch which reports it.
namespace EquationFree.Continuation;

/// <summary>
/// A weighted sum of the variables that the simulator conserves, and that a branch therefore holds at its starting value.
/// </summary>
/// <param name="Weights">The weight of each variable.</param>
/// <param name="Value">The value at which it is held.</param>
public sealed record ConservedQuantity(IReadOnlyList<double> Weights, double Value);
