using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;

namespace EquationFree.Specs.Studies.Paper.Method;

/// <summary>The harness of the properties, which is worth nothing unless it fails when it should.</summary>
[Parallelizable]
public class FamilySpecs
{
    private static Reading[] Holds(bool? holds) =>
        [new("it", holds is { } decided ? Quantity.Exact(decided ? 1 : 0) : Quantity.Unknown, Expectation.AtLeast(1))];

    [Test]
    public void A_counterexample_shrinks_to_the_simplest_system_and_names_its_seed()
    {
        var failure = new Family(100, 7).Falsify(recipe => Holds(recipe.Slow < 2 || !recipe.Oscillates));

        Assert.That(failure,
            Does.Contain("new Recipe(Slow: 2, Fast: 2, Oscillates: true, Gap: 1, Epsilon: 0.01, Nonlinearity: 0, Seed: 0)"));
        Assert.That(failure, Does.Contain("it is 0 ± 0, expected at least 1").And.Contain("EQFREE_CASES=100 EQFREE_SEED=7"));
    }

    [Test]
    public void A_seed_replays_its_cases_and_they_cover_the_family()
    {
        static List<Recipe> Cases(ulong seed)
        {
            var seen = new List<Recipe>();
            new Family(100, seed).Falsify(recipe =>
            {
                seen.Add(recipe);
                return Holds(true);
            });
            return seen;
        }

        var cases = Cases(1);
        Assert.That(cases, Has.Count.EqualTo(100).And.Unique.And.EqualTo(Cases(1)).And.Not.EqualTo(Cases(2)));
        Assert.That(cases.Select(recipe => recipe.Slow).Distinct(), Is.EquivalentTo(Enumerable.Range(1, 3)));
        Assert.That(cases.Select(recipe => recipe.Fast).Distinct(), Is.EquivalentTo(Enumerable.Range(1, 6)));
        Assert.That(cases.Count(recipe => recipe.Oscillates), Is.InRange(25, 75));
    }

    [Test]
    public void A_property_cannot_pass_by_leaving_its_hard_cases_undecided()
    {
        Assert.That(new Family(100, 1).Falsify(recipe => Holds(recipe.Oscillates ? null : true)), Does.StartWith("Too many cases"));
        Assert.That(new Family(100, 1).Falsify(recipe => Holds(recipe.Seed % 50 == 0 ? null : true)), Is.Null);
    }

    [Test]
    public void A_solver_that_gives_up_is_a_counterexample() =>
        Assert.That(new Family(100, 1).Falsify(_ => throw new InvalidOperationException("stalled")), Does.Contain("stalled"));
}
