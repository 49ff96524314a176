using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Known;

/// <summary>A model with its settings, whose true special points are known.</summary>
/// <param name="Description">What was drawn, for a message.</param>
/// <param name="IsSound">Whether its healing time and variables are beyond reproach, so that to fail it is a false alarm.</param>
/// <param name="Try">Follows and audits it, and holds that to the truth.</param>
internal sealed record Puzzle(string Description, bool IsSound, Func<Trial> Try)
{
    /// <summary>A branch of equilibria, given the true parameter of each bifurcation that it has.</summary>
    public static Puzzle Of(FormattableString description, Func<Branch> follow, params (PointLabel Label, double Parameter)[] truth) =>
        Along(state: null, description, follow, truth);

    /// <summary>The same, and its ends are held to the truth too: to the first variable, as a function of the parameter.</summary>
    public static Puzzle Along(
        Func<double, double>? state, FormattableString description, Func<Branch> follow,
        params (PointLabel Label, double Parameter)[] truth) =>
        new(Invariant(description), IsSound: true, () =>
        {
            // The branch may run either way. Of the two folds of a switch, it meets the further one first.
            var branch = follow();
            List<double[]> Truth(PointLabel label)
            {
                if (label == PointLabel.End)
                    return [.. branch.Labelled(label).Select(end => new[] { end.Parameters[0], state!(end.Parameters[0]) })];
                var rises = branch.Points[^1].Parameters[0] > branch.Points[0].Parameters[0];
                var way = rises == (label == PointLabel.Fold) ? -1 : 1;
                return [.. truth.Where(point => point.Label == label).Select(point => new[] { point.Parameter }).OrderBy(p => way * p[0])];
            }

            var kinds = branch.Expedition.Problem.Bifurcations.Concat(state is null ? [] : [PointLabel.End]);
            return Trial.Of(branch, new AuditOptions(), kinds, Truth, point => [point.Parameters[0], point.Healed[0]]);
        });
}

/// <summary>Random numbers for drawing a model.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random random = new MathNet.Numerics.Random.Xoshiro256StarStar(seed, threadSafe: false);

    public int Seed => seed;

    public double Between(double lower, double upper) => lower + (upper - lower) * random.NextDouble();

    public double Decades(double lower, double upper) => Math.Exp(Between(Math.Log(lower), Math.Log(upper)));

    public bool Chance(double share) => random.NextDouble() < share;

    public int Sign() => Chance(0.5) ? 1 : -1;

    public int Whole(int least, int most) => random.Next(least, most + 1);

    /// <summary>The digits that a simulator prints: mostly all.</summary>
    public int? Digits(int least) => Chance(0.3) ? Whole(least, 12) : null;
}
