namespace EquationFree.Coarse;

/// <summary>Healing times that were tried on one coarse step, and the one to use.</summary>
/// <param name="Trials">The healing times, ascending, that gave a result and have a longer one to be compared with.</param>
/// <param name="Suggested">The shortest whose error is within the tolerance; if there is none, the one of least error.</param>
public sealed record HealingScan(IReadOnlyList<HealingTrial> Trials, HealingTrial Suggested);

/// <summary>What one healing time gives. Errors are shares of the model's scales.</summary>
/// <param name="HealingTime">The paper's t_skip.</param>
/// <param name="Change">How far the healed result of the step moves under the next two longer healing times.</param>
/// <param name="Conditioning">The singular values of dP/dx.</param>
/// <param name="Error">The error to expect in x: that change plus the noise, divided by the least singular value.</param>
public sealed record HealingTrial(double HealingTime, double Change, Conditioning Conditioning, double Error);
