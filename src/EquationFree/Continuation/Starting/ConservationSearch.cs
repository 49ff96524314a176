using EquationFree.Coarse;
using EquationFree.Continuation.Curves;
using EquationFree.Continuation.Differences;
using EquationFree.Continuation.Problems;
using EquationFree.Solving;

namespace EquationFree.Continuation.Starting;

/// <summary>Finds the weighted sums of the variables that do not drift, wherever the simulator starts and whatever the parameter.</summary>
internal static class ConservationSearch
{
    /// <summary>A direction is worth a closer look if it drifts by less than this share of what the fastest does.</summary>
    private const double Suspect = 1e-3;

    /// <summary>A drift below this share of the fastest is round-off. A variable that is merely slow is not that slow.</summary>
    private const double RoundOff = 1e-11;

    /// <summary>
    /// A drift that is what healing leaves falls by at least this factor under longer healing. A slow variable's does not.
    /// </summary>
    private const double Heals = 30;

    /// <summary>Two combinations are the same one if the cosine between them is above this.</summary>
    private const double Alike = 0.999;

    /// <summary>How far from the guess, in units of the scales, the drift is sampled.</summary>
    private const double Spread = 0.05;

    /// <summary>The error of the weights, as a multiple of the drift that they leave over that of the next slowest direction.</summary>
    private const double Safety = 10;

    /// <param name="jacobian">The Jacobian at the guess.</param>
    /// <param name="guess">The position whose values are to be held.</param>
    public static Conservation? Near(Jacobian jacobian, Vector guess)
    {
        var (problem, scales) = (jacobian.Problem, jacobian.Scales);
        var slopes = jacobian.Matrix.Rows(0, problem.Variables)
            .MapIndexed((i, j, value) => value * jacobian.Quotients.Metric.Scales[j] / scales[i]);
        if (problem.Variables == 1 || !slopes.IsFinite() || Suspects(slopes, jacobian, jacobian.NoiseIn(scales, firstOutput: 0)).Count == 0)
            return null;
        if (Drifts(problem, jacobian, guess) is not { } drifts)
            return null;

        var suspects = Suspects(drifts, jacobian, noise: 0);
        var fastest = drifts.L2Norm();
        var noise = jacobian.Quotients.Noise.SubVector(0, scales.Count).PointwiseDivide(scales) * Math.Sqrt(drifts.ColumnCount);
        var longer = new Lazy<Matrix?>(() =>
            Drifts(problem.WithHealing(Clock.Longer(problem.Stepper.HealingTime, problem.Delta)), jacobian, guess));
        bool IsConserved(Vector weights)
        {
            var (drift, negligible) = ((weights * drifts).L2Norm(), RoundOff * fastest + weights.PointwiseAbs() * noise);
            if (longer.Value is not { } later)
                return drift <= negligible;

            // The samples lie near the guess, and a variable that is small there may soon be large. What is conserved stays so then.
            var lasts = (weights * later).L2Norm() <= Heals * Math.Max(drift, negligible);
            return lasts && (drift <= negligible || Heals * DriftNear(weights, later) < drift);
        }

        var conserved = suspects.Where(IsConserved).ToList();
        if (conserved.Count == 0)
            return null;

        var left = conserved.Max(weights => (weights * drifts).L2Norm());
        var error = Safety * Math.Max(left, RoundOff * fastest) / drifts.Svd().S[^(suspects.Count + 1)];
        return new Conservation(Matrix.Build.DenseOfRowVectors(conserved), error, scales, guess.SubVector(0, scales.Count));
    }

    /// <summary>
    /// Runs inputs that are scattered to one side of a guess. A simulator may refuse shares that sum to more than 1, so the other side is
    /// tried too.
    /// </summary>
    public static Outcome<Sample[]> OnEitherSide(Problem problem, Vector guess, IReadOnlyList<Vector> inputs)
    {
        var (map, bounds) = (problem.Map(problem.Stepper.Model.Reference), problem.Bounds);
        var samples = map(inputs);
        return samples.Failed ? map([.. inputs.Select(input => bounds.Clamp(2 * guess - input))]) : samples;
    }

    // The drift of the combination that is most like the given one, among those that the samples single out.
    private static double DriftNear(Vector weights, Matrix drifts)
    {
        var svd = drifts.Svd();
        var (index, other) = svd.U.EnumerateColumns().Index().MaxBy(column => Math.Abs(column.Item * weights));
        return Math.Abs(other * weights) > Alike ? svd.S[index] : double.PositiveInfinity;
    }

    // The combinations of the variables that hardly drift, although they outlast healing. One that healing wipes out does not drift either.
    private static List<Vector> Suspects(Matrix drifts, Jacobian jacobian, double noise)
    {
        var (svd, healed) = (drifts.Svd(), jacobian.Block(jacobian.Problem.Conditions, jacobian.Scales));
        return
        [
            .. svd.U.EnumerateColumns().Skip(1).Zip(svd.S.Skip(1))
                .Where(pair => pair.Second < (Suspect * svd.S[0] + noise) * Math.Min(1, (pair.First * healed).L2Norm()))
                .Where(pair => (pair.First * healed).L2Norm() > Healing.Weak)
                .Select(pair => pair.First),
        ];
    }

    // The scaled drift at scattered inputs, one to a column. They lie above the guess where they can, since many variables are amounts.
    private static Matrix? Drifts(Problem problem, Jacobian jacobian, Vector guess)
    {
        var (scales, bounds, random) = (jacobian.Quotients.Metric.Scales, problem.Bounds, new Random(1));
        double Moved(int i, double offset) => bounds.Contains(i, guess[i] + Spread * scales[i]) ? guess[i] + offset : guess[i] - offset;
        var inputs = Enumerable.Range(0, 2 * problem.Size)
            .Select(_ => bounds.Clamp(scales.MapIndexed((i, scale) => Moved(i, Spread * scale * random.NextDouble())))).ToList();
        var samples = OnEitherSide(problem, guess, inputs);
        return samples.Failed
            ? null
            : Matrix.Build.DenseOfColumnVectors(
                samples.Value.Select(sample => sample.Output.SubVector(0, problem.Variables).PointwiseDivide(jacobian.Scales)));
    }
}
