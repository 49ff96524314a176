using EquationFree.Coarse;

namespace EquationFree.Continuation.Differences;

/// <summary>
/// Which directions of x outlast healing. The equations hardly depend on the others, so Newton's method would take wild steps along
/// them. Instead they are pinned: made to keep their lead over the healed state. That changes no solution at which the lead is right,
/// as it is where the variables are the whole state, and otherwise leaves a residual that shows by how much it does.
/// </summary>
internal sealed class Healing
{
    /// <summary>A direction that survives by less than this share is better pinned than solved for, from an estimated Jacobian.</summary>
    public const double Weak = 1e-2;

    /// <summary>A direction is alive if it survives by this many times the error of the quotients.</summary>
    private const double ClearOfError = 10;

    /// <summary>If even the strongest direction survives by less than this share, and is lost in the noise, none is alive.</summary>
    private const double Extinct = 1e-4;

    private readonly Jacobian jacobian;

    public Healing(Jacobian jacobian)
    {
        (this.jacobian, Units) = (jacobian, jacobian.Balanced());
        Slopes = new HealedSlopes(jacobian.Block(jacobian.Problem.Conditions, Units));
    }

    /// <summary>The units of the variables in which the slopes are given.</summary>
    public Vector Units { get; }

    public HealedSlopes Slopes { get; }

    /// <summary>Like <see cref="Weak"/>, but never true of all directions, as it could be merely for the lifting's units.</summary>
    public double Weaker => Math.Max(Dead, Weak * Math.Min(1, Slopes.Greatest));

    /// <summary>The share of survival below which the quotients say nothing of a direction.</summary>
    public double Dead
    {
        get
        {
            var (greatest, noise) = (Slopes.Greatest, jacobian.NoiseIn(Units, jacobian.Problem.Conditions));
            if (greatest < Math.Min(Extinct, ClearOfError * noise))
                return Extinct;
            var error = noise + jacobian.Truncation * greatest * Math.Max(1, greatest);
            return Math.Min(ClearOfError * error, Weak * Math.Min(1, greatest));
        }
    }

    /// <summary>
    /// Takes a change of x along the directions below a threshold to where it would move the healed state, were they alive.
    /// </summary>
    /// <returns>A matrix in the variables' own units; null if there is no such direction.</returns>
    public Matrix? Pin(double threshold)
    {
        var alive = Slopes.CountAbove(threshold);
        return alive == Units.Count ? null : Slopes.Revived(alive).MapIndexed((i, j, value) => value * Units[i] / Units[j]);
    }
}
