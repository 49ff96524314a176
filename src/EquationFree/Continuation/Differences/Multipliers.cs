using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Differences;

/// <summary>The multipliers 1 + eig(dF/dx dP/dx⁻¹) of a Jacobian, each with its error. A mode that healing wipes out gets zero.</summary>
internal static class Multipliers
{
    /// <summary>A quotient holds the root of 2 times the noise of one value, over one step or two. Both are rounded up.</summary>
    private const double OneSidedNoise = 1.5, CentredNoise = 1;

    public static Outcome<Spectrum> Of(Jacobian jacobian)
    {
        if (!jacobian.Matrix.IsFinite())
            return new Failure(FailureReason.Singular, "the Jacobian is not finite");
        var (healing, variables) = (new Healing(jacobian), jacobian.Problem.Variables);
        var alive = healing.Slopes.CountAbove(healing.Dead);
        var modes = alive == 0 ? [] : WithoutHeld(jacobian.Problem, healing, alive, [.. Alive(jacobian, healing, alive)]);
        return new Spectrum(
        [
            .. modes.Concat(Enumerable.Repeat(new Mode(0, 0, 0), variables - alive))
                .OrderByDescending(mode => mode.Multiplier.Magnitude).ThenByDescending(mode => mode.Multiplier.Imaginary)
                .Take(variables - jacobian.Problem.HeldDirections),
        ]);
    }

    // A held direction has the multiplier 1, less what the projection on it comes to among the directions that are alive.
    private static List<Mode> WithoutHeld(Problem problem, Healing healing, int alive, List<Mode> modes)
    {
        if (problem.Holding is not { } holding)
            return modes;
        var range = healing.Slopes.Range(alive);
        var projection = range.TransposeThisAndMultiply(holding.InUnitsOf(healing.Units)) * range;
        foreach (var held in projection.Eigen().EigenValues.OrderByDescending(value => value.Magnitude).Take(problem.HeldDirections))
            modes.Remove(modes.MinBy(mode => (mode.Multiplier - (1 - held)).Magnitude)!);
        return modes;
    }

    private static IEnumerable<Mode> Alive(Jacobian jacobian, Healing healing, int alive)
    {
        var (slopes, units) = (healing.Slopes, healing.Units);
        var eigen = slopes.InHealedVariables(jacobian.Block(0, units), alive).Eigen();
        var noise = jacobian.Quotients.Noise.SubVector(0, units.Count).PointwiseDivide(units)
            * (jacobian.Quotients.IsCentred(jacobian.Centred) ? CentredNoise : OneSidedNoise);
        var perStep = units.PointwiseDivide(jacobian.Scales) / jacobian.Step;

        // An error E of dF/dx moves an eigenvalue by left · E · right. Near a double one that diverges, and the plain bound is better.
        var left = eigen.EigenVectors.Inverse().TransposeAndMultiply(slopes.Range(alive));
        var right = slopes.Preimage(alive) * eigen.EigenVectors;
        var plainGain = Math.Sqrt(alive) / slopes.SingularValues[alive - 1];

        var size = Math.Min(1, eigen.EigenValues.Max(value => value.Magnitude));
        var truncation = jacobian.Truncation * slopes.Greatest * size;
        var leftOut = alive < units.Count ? slopes.SingularValues[alive] * size : 0;
        return eigen.EigenValues.Select((value, k) =>
        {
            // The real and imaginary parts of a complex pair's vector are neighbouring columns.
            int[] parts = value.Imaginary == 0 ? [k] : [k, value.Imaginary > 0 ? k + 1 : k - 1];
            double Norm(Func<int, Vector> part) => Math.Sqrt(parts.Average(j => Math.Pow(part(j).L2Norm(), 2)));
            var ownNoise = Norm(j => right.Column(j).PointwiseMultiply(perStep)) * Norm(j => left.Row(j).PointwiseMultiply(noise));
            var gain = double.MinNumber(plainGain, Norm(right.Column) * Norm(left.Row));
            var noiseBound = double.MinNumber(ownNoise, plainGain * noise.L2Norm() * perStep.Maximum());
            return new Mode(1 + value, noiseBound + gain * leftOut, gain * truncation);
        });
    }
}
