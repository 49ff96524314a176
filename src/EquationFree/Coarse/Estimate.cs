using EquationFree.Bursts;
using MathNet.Numerics.Statistics;

namespace EquationFree.Coarse;

/// <summary>Coarse results of a stochastic simulator, each with its standard error.</summary>
/// <param name="Values">The means.</param>
/// <param name="StandardErrors">The standard error of each mean.</param>
public sealed record Estimate(double[] Values, double[] StandardErrors)
{
    /// <summary>
    /// Repeats a computation, such as a step or an equilibrium, under unrelated seeds that follow from the model's. Within one repeat all
    /// bursts share their random numbers. A bias from too small an <see cref="Ensemble"/> is the same in each, and is not in the error.
    /// </summary>
    public static Outcome<Estimate> OverSeeds(CoarseModel model, int repeats, Func<CoarseModel, Outcome<double[]>> compute)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(repeats, 2);
        var results = Enumerable.Range(0, repeats).ToList()
            .SelectInParallel(k => compute(model with { Seed = Ensemble.MemberSeed(model.Seed, k) }), model.Cancellation);
        if (Array.Find(results, result => result.Failed)?.Failure is { } failure)
            return failure;
        var samples = results[0].Value.Select((_, i) => Array.ConvertAll(results, result => result.Value[i])).ToArray();
        return new Estimate(
            [.. samples.Select(values => values.Mean())], [.. samples.Select(values => values.StandardDeviation() / Math.Sqrt(repeats))]);
    }
}
