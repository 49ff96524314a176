using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using MathNet.Numerics.Random;

namespace EquationFree.Studies.Paper.Method;

/// <summary>The convergence theorem and its corollaries, on random systems with exact answers.</summary>
internal static class TheoremClaims
{
    private const int Systems = 200;
    private const int Seed = 1;
    private const string OnExample = "on a random system with two slow and four fast variables, whose leading fast eigenvalues are complex";

    private static readonly Exhibit Family = new(
        "random-systems", "the theorem on random systems",
        Invariant($"The fitted decay rate of the stepper's error on {Systems} random systems, with 1 to 3 slow and 1 to 6 fast variables. ")
        + "(a) Against the rate K0 that the fast spectrum predicts. (b) Their ratio, which tends to 1 with epsilon.",
        notebook => MeasureFamily(notebook, Systems, run => run));

    private static readonly Exhibit Derivatives = new(
        "stepper-derivatives", "the stepper and its derivatives",
        $"The errors of (a) the step and (b, c) its derivatives in x, {OnExample}.",
        notebook => MeasureDerivatives(notebook, ErrorDecay.Example));

    private static readonly Exhibit Uniform = new(
        "uniform-in-epsilon", "uniformity in epsilon",
        $"The stepper's error as epsilon shrinks with epsilon delta = 0.3, {OnExample}.",
        notebook => MeasureUniformity(notebook, new Uniformity(ErrorDecay.Example.System.Recipe)));

    private static readonly Exhibit Corollaries = new(
        "equilibria-and-composition", "equilibria and composed steps",
        $"(a) The errors of an equilibrium and its multipliers, and (b) three steps of delta/3 against one of delta, {OnExample}.",
        notebook => MeasureCorollaries(notebook, ErrorDecay.Example));

    public static IReadOnlyList<Claim> All =>
    [
        Family.DecaysAtK0("theorem.random_systems", "Section 3.4",
            "The stepper's error decays at the rate K0 on every random system. The quantity is the worst case's rate over K0."),
        Derivatives.DecaysAtK0("theorem.step", "Section 3.4", "Where the error oscillates, its envelope decays at the rate K0.").Ours(),
        Derivatives.DecaysAtK0("theorem.first_derivative", "Section 3.4",
            "The error of the stepper's first derivative decays at the rate K0."),
        Derivatives.DecaysAtK0("theorem.second_derivative", "Section 3.4", "The error of its second derivative decays at the rate K0.")
            .Ours(),
        Uniform.Claim("theorem.uniform", "Section 3.4",
            "One bound C exp(-K t_skip) serves as epsilon shrinks a thousandfold, while epsilon (t_skip + delta) stays bounded.",
            Uniformity.Bounded,
            "The quantity is the largest error over the bound, with K = 0.9 K0 and C from t_skip up to 8/K0 at the largest epsilon. "
            + "A factor of 2 allows for the slow drift during healing; a constant that grew like 1/epsilon would give 1000."),
        Corollaries.DecaysAtK0("theorem.equilibrium", "Section 2.3", "The error of a healed equilibrium decays at the rate K0."),
        Corollaries.DecaysAtK0("theorem.multipliers", "Section 2.3", "So does the error of the generalised eigenproblem's multipliers."),
        Corollaries.DecaysAtK0("method.composition", "Section 3.3",
            "The steps compose: m steps of delta/m make one of delta, up to a difference that decays at the rate K0.").Ours(),
    ];

    /// <summary>A claim on a rate in units of K0.</summary>
    public static Claim DecaysAtK0(this Exhibit exhibit, string id, string source, string says) =>
        exhibit.Claim(id, source, says, ErrorDecay.PredictedRate, ErrorDecay.RateReason);

    public static Chart[] MeasureFamily(Notebook notebook, int systems, Func<ErrorDecay, ErrorDecay> alter)
    {
        var random = new Xoshiro256StarStar(Seed, threadSafe: false);
        Quantity RateOn(RandomSystem system) => alter(new ErrorDecay(system) { SlowPoints = [system.SlowPoints[1]] }).OfStep().Rate;
        var results = Enumerable.Range(0, systems).Select(_ => Recipe.Draw(random)).ToList()
            .SelectInParallel(recipe => (Recipe: recipe, Rate: RateOn(new RandomSystem(recipe))), notebook.Cancellation);

        // A fit that fails counts as the worst, and leaves the claim inconclusive.
        var worst = results.MaxBy(result => ErrorDecay.PredictedRate.ShareUsed(result.Rate) ?? double.PositiveInfinity);
        notebook.Record("theorem.random_systems", worst.Rate);
        notebook.Remark("theorem.random_systems", $"The worst case is {worst.Recipe}.");
        notebook.Setting("random systems: seed", Seed);

        var rates = Chart.LogLog("predicted rate K_0", "measured rate").Guide("equal", Line.Solid, (0.18, 0.18), (5.5, 5.5));
        var ratios = new Chart(new Axis("ε", Logarithmic: true), new Axis("measured rate / K_0"))
            .Guide(null, Line.Solid, (0.001, 1), (0.02, 1));
        foreach (var kind in results.GroupBy(result => result.Recipe.Oscillates).OrderBy(kind => kind.Key))
        {
            var (label, marker) = kind.Key ? ("complex spectrum", Marker.Diamond) : ("real spectrum", Marker.Circle);
            rates.Add(label, kind.Select(result => (result.Recipe.Gap, result.Recipe.Gap * result.Rate.Value)), Line.None, marker);
            ratios.Add(label, kind.Select(result => (result.Recipe.Epsilon, result.Rate.Value)), Line.None, marker);
        }

        return [rates, ratios];
    }

    public static Chart[] MeasureDerivatives(Notebook notebook, ErrorDecay example)
    {
        var (first, second) = example.OfDerivatives();
        return
        [
            Chart.OverHealing("error").Add("step", notebook.Rate("theorem.step", example.OfStep())),
            Chart.OverHealing("error").Add("first derivative", notebook.Rate("theorem.first_derivative", first)),
            Chart.OverHealing("error").Add("second derivative", notebook.Rate("theorem.second_derivative", second)),
        ];
    }

    public static Chart[] MeasureUniformity(Notebook notebook, Uniformity uniformity)
    {
        notebook.Record("theorem.uniform", uniformity.Excess);
        var chart = Chart.OverHealing("error").Guide("C exp(-K t_skip)", Line.Dotted, (4, uniformity.Bound(4)), (20, uniformity.Bound(20)));
        Marker[] markers = [Marker.Dot, Marker.Circle, Marker.Diamond, Marker.Cross];
        foreach (var ((epsilon, errors), marker) in uniformity.Curves.Zip(markers))
            chart.Add(Invariant($"ε = {epsilon:0.#####}"), errors, Line.None, marker);
        return [chart];
    }

    public static Chart[] MeasureCorollaries(Notebook notebook, ErrorDecay example) =>
    [
        Chart.OverHealing("error")
            .Add("equilibrium", notebook.Rate("theorem.equilibrium", example.OfEquilibrium()))
            .Add("multipliers", notebook.Rate("theorem.multipliers", example.OfMultipliers())),
        Chart.OverHealing("difference")
            .Add("three steps against one", notebook.Rate("method.composition", example.OfComposition())),
    ];
}
