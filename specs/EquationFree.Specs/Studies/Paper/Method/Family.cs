using System.Globalization;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.Random;

namespace EquationFree.Specs.Studies.Paper.Method;

/// <summary>One number that a property measures on a system, and where it must lie.</summary>
internal sealed record Reading(string Name, Quantity Measured, Expectation Expectation)
{
    public Verdict Verdict => Expectation.Judge(Measured);

    public override string ToString() => Invariant($"{Name} is {Measured.Value:g4} ± {Measured.Error:g2}, expected {Expectation}");
}

/// <summary>
/// Checks properties over the random family. No case is discarded: a refuted reading fails at once and is shrunk, and few may be
/// inconclusive. EQFREE_CASES sets the number of cases and takes a fresh seed; EQFREE_SEED replays one.
/// </summary>
internal sealed record Family(int Cases, ulong Seed)
{
    private const double InconclusiveShare = 0.1;
    private const int ControlCases = 20;

    private static readonly Arbitrary<Recipe> Recipes = Arb.From(Gen.Choose(0, int.MaxValue - 1).Select(Draw), Simpler);

    public static Family Configured => Setting("EQFREE_CASES") is { } cases
        ? new((int)cases, Setting("EQFREE_SEED") ?? (ulong)System.Random.Shared.NextInt64())
        : new(100, Setting("EQFREE_SEED") ?? 1);

    /// <summary>Why the property does not hold, or null if it does.</summary>
    public string Falsify(Func<Recipe, Reading[]> property)
    {
        var (recipes, readings) = (new List<Recipe>(), new List<Reading>());
        var replay = $"Replay with EQFREE_CASES={Cases} EQFREE_SEED={Seed}.";
        var check = Prop.ForAll(Recipes, recipe =>
        {
            var found = property(recipe);
            recipes.Add(recipe);
            readings.AddRange(found);
            return found.All(reading => reading.Verdict != Verdict.Refuted).Label(string.Join("; ", found.AsEnumerable()));
        });
        try
        {
            check.Check(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithMaxTest(Cases).WithReplay(Seed, 0x9E3779B97F4A7C15));
        }
        catch (Exception falsified)
        {
            return $"{falsified.Message}\n{replay}";
        }

        var byName = readings.GroupBy(reading => reading.Name).ToList();
        TestContext.Out.WriteLine(string.Join('\n', [replay, .. Spread(recipes), .. byName.Select(Summary)]));
        var undecided = byName.Find(group => group.Count(reading => reading.Verdict != Verdict.Confirmed) > InconclusiveShare * Cases);
        return undecided is null ? null : $"Too many cases are inconclusive. {Summary(undecided)}\n{replay}";
    }

    public static void Satisfies(Func<Recipe, Reading[]> property) => Assert.That(Configured.Falsify(property), Is.Null);

    /// <summary>A control must fail the property's check, and every one of its readings on every system tried.</summary>
    public static void Rejects(Func<Recipe, Reading[]> control)
    {
        var readings = Enumerable.Range(0, ControlCases).Select(Draw).SelectMany(control).ToList();

        Assert.That(readings, Has.Count.AtLeast(ControlCases));
        Assert.That(readings.Where(reading => reading.Verdict == Verdict.Confirmed), Is.Empty);
    }

    public static Recipe Draw(int seed) => Recipe.Draw(new Xoshiro256StarStar(seed, threadSafe: false));

    private static IEnumerable<Recipe> Simpler(Recipe recipe) => new[]
    {
        recipe with { Slow = Math.Max(1, recipe.Slow - 1) },
        recipe with { Oscillates = false },
        recipe with { Fast = Math.Max(recipe.Oscillates ? 2 : 1, recipe.Fast - 1) },
        recipe with { Nonlinearity = 0 },
        recipe with { Gap = 1 },
        recipe with { Epsilon = 0.01 },
        recipe with { Seed = 0 },
        recipe with { Seed = recipe.Seed / 10 },
    }.Where(simpler => simpler != recipe);

    private static IEnumerable<string> Spread(List<Recipe> recipes)
    {
        string Counts<T>(Func<Recipe, T> key) => string.Join(", ", recipes.CountBy(key).OrderBy(count => count.Key));
        yield return $"slow variables: {Counts(recipe => recipe.Slow)}";
        yield return $"fast variables: {Counts(recipe => recipe.Fast)}";
        yield return $"leading eigenvalue: {Counts(recipe => recipe.Oscillates ? "complex" : "real")}";
        yield return Invariant($"epsilon: {recipes.Min(recipe => recipe.Epsilon)} to {recipes.Max(recipe => recipe.Epsilon)}");
        yield return Invariant($"gap: {recipes.Min(recipe => recipe.Gap)} to {recipes.Max(recipe => recipe.Gap)}");
    }

    private static string Summary(IGrouping<string, Reading> readings)
    {
        var values = readings.Select(reading => reading.Measured.Value).Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToList();
        var undecided = readings.Count(reading => reading.Verdict == Verdict.Inconclusive);
        return Invariant($"{readings.Key}: {values.Min():g4} to {values.Max():g4}, {undecided} of {readings.Count()} inconclusive");
    }

    private static ulong? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? ulong.Parse(text, CultureInfo.InvariantCulture) : null;
}
