using EquationFree.Auditing;
using EquationFree.Continuation;
using EquationFree.Specs.Studies.Paper.Method;
using FsCheck;
using FsCheck.Fluent;
using static EquationFree.Specs.Support.Medium;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>The two linearisations agree where both apply: on small random media with folds and Hopf points.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class SubspaceProperties
{
    /// <summary>The usual hundred cases of a family would take minutes.</summary>
    private const int Thinning = 12;

    [Test, Explicit, Category("Slow")]
    public void A_subspace_gives_the_same_answers_as_difference_quotients() =>
        Prop.ForAll(Gen.Choose(0, int.MaxValue - 1).ToArbitrary(), seed => Agree(seed, shift: 0)).Check(Config.QuickThrowOnFailure
            .WithMaxTest(1 + Family.Configured.Cases / Thinning).WithReplay(Family.Configured.Seed, 1203).WithQuietOnSuccess(true));

    [Test]
    public void A_small_difference_would_be_seen() => Assert.That(() => Agree(seed: 1, shift: 1e-3), Throws.InvalidOperationException);

    private static void Require(bool holds, string what)
    {
        if (!holds)
            throw new InvalidOperationException(what);
    }

    private static void Agree(int seed, double shift)
    {
        var random = new System.Random(seed);
        double Between(double lower, double upper) => lower + (upper - lower) * random.NextDouble();
        var (tilt, feedback, healingTime) = (Between(-0.3, 0.3), Between(0.2, 3), random.Next(2) * Between(0.02, 0.1));
        var medium = new Medium(
            random.Next(3, 7),
            [Between(0.1, 0.5), Between(0.1, 2)],
            (s, x, p, q) => [p + q + tilt * x + s[0] - s[0] * s[0] * s[0] - s[1], feedback * 0.3 * (s[0] - 2.5 * s[1])])
        { Ends = Boundary.NoFlux, Step = 0.05 };
        BranchAudit By(bool usesSubspaces, double q) => medium.Continue(
            medium.Flat(-1.1, -0.45), -0.7, (-0.7, 0.7), 0.5, healingTime, null, model => model.With("q", q), usesSubspaces).Audit();

        var (subspace, quotients) = (By(usesSubspaces: true, shift), By(usesSubspaces: false, 0));

        List<CurvePoint> Labelled(BranchAudit audit) => [.. audit.Branch.Points.Where(point => point.Label != PointLabel.None)];
        string Story(BranchAudit audit) => string.Join(' ', Labelled(audit).Select(point => $"{point.Label}{point.UnstableModes}"));
        Require(Story(subspace) == Story(quotients) && subspace.Branch.Failure is null, $"{Story(subspace)}, and {Story(quotients)}");
        foreach (var (one, other) in Labelled(subspace).Select(subspace.Measure).Zip(Labelled(quotients).Select(quotients.Measure)))
        {
            Measurement[] All(MeasuredPoint point) => [.. point.Parameters, .. point.Healed, point.GrowthRate];
            foreach (var (first, second) in All(one).Zip(All(other)))
                Require(Math.Abs(first.Value - second.Value) <= Math.Min(1e-3, first.Error + second.Error), $"{first}, and {second}");
        }
    }
}
