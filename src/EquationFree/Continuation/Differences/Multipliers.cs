using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>The multipliers 1 + eig(dF/dx dP/dx⁻¹) of a Jacobian, each with its error. A mode that healing wipes out gets zero.</summary>
internal static class Multipliers
{
    /// <summary>A quotient holds the noise of two values, which is the root of 2 times that of one, rounded up.</summary>
    private const double QuotientNoise = 1.5;

    /// <summary>How much greater than the scales suggest a one-sided quotient's error may be. A centred one's is a sixth of that.</summary>
    private const double Curvature = 6;

    public static Outcome<Spectrum> Of(Jacobian jacobian)
    {
        if (!jacobian.Matrix.IsFinite())
            return new Failure(FailureReason.Singular, "the Jacobian is not finite");
        var (healing, variables) = (jacobian.Healing, jacobian.Problem.Variables);
        var alive = healing.Slopes.CountAbove(healing.Dead);
        var modes = (alive == 0 ? [] : Alive(jacobian, healing, alive)).Concat(Enumerable.Repeat(new Mode(0, 0, 0), variables - alive));
        return new Spectrum(
        [
            .. modes.OrderByDescending(mode => mode.Multiplier.Magnitude).ThenByDescending(mode => mode.Multiplier.Imaginary)
                .SkipLast(jacobian.Problem.HeldDirections),
        ]);
    }

    private static IEnumerable<Mode> Alive(Jacobian jacobian, Healing healing, int alive)
    {
        var slopes = healing.Slopes;
        var eigen = slopes.InHealedVariables(jacobian.Scaled(0), alive).Evd();
        var noise = jacobian.Quotients.Noise.SubVector(0, jacobian.Scales.Count).PointwiseDivide(jacobian.Scales)
            * (QuotientNoise / jacobian.Step);

        // An error E of dF/dx moves an eigenvalue by left · E · right. Near a double one that diverges, and the plain bound is better.
        var left = eigen.EigenVectors.Inverse().TransposeAndMultiply(slopes.Range(alive));
        var right = slopes.Preimage(alive) * eigen.EigenVectors;
        var inverse = slopes.Preimage(alive).TransposeAndMultiply(slopes.Range(alive));
        var (plainNoise, plainGain) = ((inverse.PointwiseAbs() * noise).Maximum(), 1 / slopes.SingularValues[alive - 1]);

        var size = Math.Min(1, eigen.EigenValues.Max(value => value.Magnitude));
        var truncation = jacobian.Truncation * (jacobian.Quotients.IsCentred(jacobian.Centred) ? 1 : Curvature) * slopes.Greatest * size;
        var leftOut = alive < jacobian.Scales.Count ? slopes.SingularValues[alive] * size : 0;
        return eigen.EigenValues.Select((value, k) =>
        {
            // The real and imaginary parts of a complex pair's vector are neighbouring columns.
            int[] parts = value.Imaginary == 0 ? [k] : [k, value.Imaginary > 0 ? k + 1 : k - 1];
            double Norm(Func<int, double> part) => Math.Sqrt(parts.Average(j => Math.Pow(part(j), 2)));
            var reach = Norm(j => right.Column(j).L2Norm());
            var ownNoise = double.MinNumber(plainNoise, reach * Norm(j => left.Row(j).PointwiseAbs() * noise));
            var gain = double.MinNumber(plainGain, reach * Norm(j => left.Row(j).L2Norm()));
            return new Mode(1 + value, ownNoise + gain * leftOut, gain * truncation);
        });
    }
}
