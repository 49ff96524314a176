using EquationFree.Coarse;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>What dP/dx says, at one point, about the assumptions of the paper's section 4.2.</summary>
/// <param name="Conditioning">The singular values of dP/dx.</param>
/// <param name="Survival">The share of the fastest coarse mode that outlasts healing; null where multipliers are not known.</param>
internal sealed record Regularity(Conditioning Conditioning, Measurement? Survival = null)
{
    public Measurement LeastSingularValue => new(Conditioning.LeastSingularValue, Conditioning.Uncertainty);

    /// <summary>Small if a coarse variable is surplus: healing then wipes out one direction, alone or against the others.</summary>
    public Measurement WeakestShare
    {
        get
        {
            var greatest = Conditioning.SingularValues[0];
            var ratio = Conditioning.SingularValues.Count == 1
                ? new Measurement(1, 0)
                : new Measurement(1 / Conditioning.Condition, greatest > 0 ? Conditioning.Uncertainty / greatest : 0);
            return Survival is { } survival && survival.Value - survival.Error < ratio.Value - ratio.Error ? survival : ratio;
        }
    }

    /// <summary>From the Jacobian that the continuation took anyway.</summary>
    public static Regularity At(Node node)
    {
        var (curve, conditioning, spectrum) = (node.Problem, node.Linearisation.Conditioning, node.Spectrum);

        // A multiplier that is lost in the noise says nothing that the singular values do not.
        if (spectrum.Multipliers.Length == 0 || spectrum.Multipliers[^1].Magnitude < 2 * spectrum.Resolution)
            return new Regularity(conditioning);

        // A mode with multiplier m over delta keeps m^(t_skip/delta) of itself through healing.
        double Kept(double modulus) => Math.Pow(Math.Clamp(modulus, 0, 1), curve.Stepper.HealingTime / curve.Delta);
        var least = spectrum.Multipliers[^1].Magnitude;
        var (low, high) = (Kept(least - spectrum.Resolution), Kept(least + spectrum.Resolution));
        return new Regularity(conditioning, new Measurement((low + high) / 2, (high - low) / 2));
    }
}

internal readonly record struct Measurement(double Value, double Error);
