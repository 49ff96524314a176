using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Method;

/// <summary>Healed results under liftings that have nothing to do with each other or with the restriction.</summary>
internal static class LiftingClaims
{
    private const string Source = "Sections 2.2 and 4.1";

    private static readonly Exhibit Liftings = new(
        "unrelated-liftings", "unrelated liftings",
        "The difference between results under random liftings that the restriction does not invert. "
        + "(a) A step from the same healed state, healed and not. (b) An equilibrium and its multipliers.",
        notebook => Measure(notebook, ErrorDecay.Example));

    public static IReadOnlyList<Claim> All =>
    [
        Liftings.DecaysAtK0("method.lifting.steps", Source,
            "Healed steps do not depend on the lifting, even if restrict(lift(x)) is not x: their difference decays at the rate K0."),
        Liftings.DecaysAtK0("method.lifting.equilibria", Source, "Nor do healed equilibria depend on the lifting.").Ours(),
        Liftings.DecaysAtK0("method.lifting.multipliers", Source, "Nor do their multipliers.").Ours(),
    ];

    public static Chart[] Measure(Notebook notebook, ErrorDecay example) =>
    [
        Chart.OverHealing("difference")
            .Add("healed", notebook.Rate("method.lifting.steps", example.OfStepsBetweenLiftings()))
            .Add("not healed", (example with { Report = state => state.X }).OfStepsBetweenLiftings().Points),
        Chart.OverHealing("difference")
            .Add("healed equilibrium", notebook.Rate("method.lifting.equilibria", example.OfEquilibriaBetweenLiftings()))
            .Add("multipliers", notebook.Rate("method.lifting.multipliers", example.OfMultipliersBetweenLiftings())),
    ];
}
