using EquationFree.Coarse;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// Which directions of x outlast healing. The equations hardly depend on the others, so Newton's method would take wild steps along
/// them. Instead they are pinned: made to keep their lead over the healed state. That changes no solution at which the lead is right,
/// as it is where the variables are the whole state, and otherwise leaves a residual that shows by how much it does.
/// </summary>
internal sealed class Healing(Jacobian jacobian)
{
    /// <summary>A direction that survives by less than this share is better pinned than solved for, from an estimated Jacobian.</summary>
    public const double Weak = 1e-2;

    /// <summary>A direction is alive if it survives by this many times the error of the quotients.</summary>
    private const double ClearOfError = 100;

    /// <summary>If even the strongest direction survives by less than this share, and is lost in the noise, none is alive.</summary>
    private const double Extinct = 1e-4;

    public HealedSlopes Slopes { get; } = new(jacobian.Scaled(jacobian.Problem.Conditions));

    /// <summary>Like <see cref="Weak"/>, but never true of all directions, as it could be merely for the lifting's units.</summary>
    public double Weaker => Math.Max(Dead, Weak * Math.Min(1, Slopes.Greatest));

    /// <summary>The share of survival below which the quotients say nothing of a direction.</summary>
    public double Dead
    {
        get
        {
            var greatest = Slopes.Greatest;
            if (greatest < Math.Min(Extinct, ClearOfError * jacobian.HealedNoise))
                return Extinct;
            var error = jacobian.HealedNoise + jacobian.Truncation * greatest * Math.Max(1, greatest);
            return Math.Min(ClearOfError * error, Weak * Math.Min(1, greatest));
        }
    }

    /// <summary>Takes a change of x along the directions below a threshold to where it would move the healed state, were they alive.</summary>
    /// <returns>A matrix in the variables' own units; null if there is no such direction.</returns>
    public Matrix? Pin(double threshold)
    {
        var (alive, scales) = (Slopes.CountAbove(threshold), jacobian.Scales);
        return alive == scales.Count ? null : Slopes.Revived(alive).MapIndexed((i, j, value) => value * scales[i] / scales[j]);
    }
}
