using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Audit;

/// <summary>What dP/dx says, at one point, about the assumptions of the paper's section 4.2.</summary>
/// <param name="Conditioning">The singular values of dP/dx.</param>
/// <param name="Survival">The share of the fastest coarse mode that outlasts healing; null where multipliers are not known.</param>
internal sealed record Regularity(Conditioning Conditioning, Quantity? Survival = null)
{
    public Quantity LeastSingularValue => new(Conditioning.LeastSingularValue, Conditioning.Uncertainty);

    /// <summary>Small if a coarse variable is surplus: healing then wipes out one direction, alone or against the others.</summary>
    public Quantity WeakestShare
    {
        get
        {
            var greatest = Conditioning.SingularValues[0];
            var ratio = Conditioning.SingularValues.Count == 1
                ? Quantity.Exact(1)
                : new Quantity(1 / Conditioning.Condition, greatest > 0 ? Conditioning.Uncertainty / greatest : 0);
            return Survival is { } survival && survival.Value - survival.Error < ratio.Value - ratio.Error ? survival : ratio;
        }
    }

    /// <summary>From the Jacobian that the continuation took anyway.</summary>
    public static Regularity At(Node node)
    {
        var (curve, gauge) = (node.Curve, node.Gauge);
        var scales = gauge.Scales.SubVector(0, curve.Variables);
        var noise = gauge.Noise.SubVector(curve.Conditions, curve.Variables).PointwiseDivide(scales).L2Norm();
        var conditioning = new Conditioning(node.HealedSlopes, scales, (noise + 1e-15) / gauge.DifferenceStep(secondOrder: false));

        // A multiplier that is lost in the noise says nothing that the singular values do not.
        if (node.Multipliers.Length == 0 || node.Multipliers[^1].Magnitude < 2 * node.Resolution)
            return new Regularity(conditioning);

        // A mode with multiplier m over delta keeps m^(t_skip/delta) of itself through healing.
        double Kept(double modulus) => Math.Pow(Math.Clamp(modulus, 0, 1), curve.Stepper.HealingTime / curve.Delta);
        var least = node.Multipliers[^1].Magnitude;
        var (low, high) = (Kept(least - node.Resolution), Kept(least + node.Resolution));
        return new Regularity(conditioning, new Quantity((low + high) / 2, (high - low) / 2));
    }
}
