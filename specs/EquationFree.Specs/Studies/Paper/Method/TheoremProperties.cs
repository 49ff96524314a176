using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;
using static EquationFree.Specs.Studies.Paper.Method.WrongSchemes;

namespace EquationFree.Specs.Studies.Paper.Method;

/// <summary>
/// The paper's sections 2 to 4 over the random family. Each property is followed by controls that the same check must reject.
/// </summary>
[Parallelizable(ParallelScope.All)]
public class TheoremProperties
{
    private static readonly Expectation TwiceTheRate = Expectation.Within(2, 0.2);

    [Test]
    public void The_error_of_a_step_decays_at_the_spectral_gap() => Family.Satisfies(recipe => Step(On(recipe)));

    [Test]
    public void Control_the_explicit_scheme_does_not_converge() => Family.Rejects(recipe => Step(On(recipe) with { Step = Explicit }));

    [Test]
    public void Control_healing_on_one_side_does_not_converge() => Family.Rejects(recipe => Step(On(recipe) with { Step = OneSided }));

    [Test]
    public void Control_half_the_healing_gives_half_the_rate() =>
        Family.Rejects(recipe => Step(On(recipe) with { Step = Healing(time => time / 2) }));

    [Test]
    public void Control_the_rate_is_not_twice_the_gap() =>
        Family.Rejects(recipe =>
            [.. Step(On(recipe)).Concat(Derivatives(On(recipe))).Select(reading => reading with { Expectation = TwiceTheRate })]);

    [Test]
    public void The_errors_of_both_derivatives_decay_at_the_spectral_gap() => Family.Satisfies(recipe => Derivatives(On(recipe)));

    [Test]
    public void Control_derivatives_that_heal_on_one_side_do_not_converge() =>
        Family.Rejects(recipe => Derivatives(On(recipe) with { Differentiate = OneSidedDerivatives }));

    [Test]
    public void One_bound_serves_as_epsilon_shrinks() => Family.Satisfies(recipe => Bound(new Uniformity(recipe)));

    [Test]
    public void Control_no_bound_has_twice_the_rate() => Family.Rejects(recipe => Bound(new Uniformity(recipe, rate: 2)));

    [Test]
    public void Control_a_constant_that_grows_as_epsilon_shrinks_is_not_uniform() => Family.Rejects(recipe => Bound(new Uniformity(
        recipe, alter: run =>
            run with { Step = Healing(time => time + Math.Log(run.System.Recipe.Epsilon / recipe.Epsilon) / (3 * recipe.Gap)) })));

    [Test]
    public void Equilibria_and_multipliers_converge_to_the_slow_flows() => Family.Satisfies(recipe =>
        [Rate("equilibrium", On(recipe).OfEquilibrium()), Rate("multipliers", On(recipe).OfMultipliers())]);

    [Test]
    public void Control_an_unhealed_equilibrium_does_not_converge() =>
        Family.Rejects(recipe => [Rate("equilibrium", Unhealed(recipe).OfEquilibrium())]);

    [Test]
    public void Two_unrelated_liftings_give_the_same_healed_results() => Family.Satisfies(recipe => BetweenLiftings(On(recipe)));

    [Test]
    public void Control_unhealed_values_and_the_explicit_schemes_multipliers_depend_on_the_lifting() =>
        Family.Rejects(recipe => BetweenLiftings(Unhealed(recipe) with { Multipliers = ExplicitMultipliers }));

    [Test]
    public void Where_two_liftings_cancel_the_leading_mode_in_a_multiplier_a_third_shows_it()
    {
        var run = On(new Recipe(Slow: 1, Fast: 4, Oscillates: false, Gap: 1, Epsilon: 0.01, Nonlinearity: 0.6, Seed: 42875));

        Assert.That(run.OfMultipliersBetweenLiftings(others: 1).Rate.Value, Is.GreaterThan(1.2));
        Assert.That(Rate("multipliers", run.OfMultipliersBetweenLiftings()).Verdict, Is.EqualTo(Verdict.Confirmed));
    }

    [Test]
    public void The_steps_compose() => Family.Satisfies(recipe => [Rate("composition", On(recipe).OfComposition())]);

    [Test]
    public void Control_explicit_steps_do_not_compose() =>
        Family.Rejects(recipe => [Rate("composition", (On(recipe) with { Step = Explicit }).OfComposition())]);

    [Test]
    public void Matching_lands_on_the_slow_manifold() => Family.Satisfies(recipe => [Rate("distance", On(recipe).OfMatching())]);

    [Test]
    public void Control_the_lifted_state_is_off_the_manifold() =>
        Family.Rejects(recipe => [Rate("distance", On(recipe).OfMatching(match => new RandomSystem(recipe).With().Lift(match.X)))]);

    [Test]
    public void Backward_undoes_forward_to_the_schemes_order() =>
        Family.Satisfies(recipe => [RoundTrip(recipe, ProjectiveScheme.Euler), RoundTrip(recipe, ProjectiveScheme.DormandPrince)]);

    [Test]
    public void Control_a_scheme_does_not_have_an_order_that_it_only_claims() => Family.Rejects(recipe =>
    [
        RoundTrip(recipe, ProjectiveScheme.Euler with { Order = 2 }),
        RoundTrip(recipe,
            ProjectiveScheme.DormandPrince with { Stages = [[0.2], [0.3, 0], .. ProjectiveScheme.DormandPrince.Stages[2..]] }),
    ]);

    [Test]
    public void The_diagnostics_flag_each_misfit_and_are_quiet_otherwise() => Family.Satisfies(recipe =>
        [Flagged("sound", new Misfits(new RandomSystem(recipe)).Sound(Misfits.Time), false), .. Misfit(recipe, Misfits.Time)]);

    [Test]
    public void Control_the_misfits_do_not_show_before_healing() => Family.Rejects(recipe => Misfit(recipe, time: 0));

    private static ErrorDecay On(Recipe recipe) => new(new RandomSystem(recipe));

    private static ErrorDecay Unhealed(Recipe recipe) => On(recipe) with { Report = state => state.X };

    private static Reading Rate(string name, RateFit fit) => new($"rate of {name}", fit.Rate, ErrorDecay.PredictedRate);

    private static Reading[] Step(ErrorDecay run) => [Rate("step", run.OfStep())];

    private static Reading[] Derivatives(ErrorDecay run)
    {
        var (first, second) = run.OfDerivatives();
        return [Rate("first derivative", first), Rate("second derivative", second)];
    }

    private static Reading[] Bound(Uniformity uniformity) => [new("error over bound", uniformity.Excess, Uniformity.Bounded)];

    private static Reading[] BetweenLiftings(ErrorDecay run) =>
    [
        Rate("steps", run.OfStepsBetweenLiftings()),
        Rate("equilibria", run.OfEquilibriaBetweenLiftings()),
        Rate("multipliers", run.OfMultipliersBetweenLiftings()),
    ];

    private static Reading RoundTrip(Recipe recipe, ProjectiveScheme scheme) => new(
        $"round trip of order {scheme.Order}",
        On(recipe).OfRoundTrip(scheme, scheme.Stages.Length == 1 ? [4, 8, 16, 32] : [3, 4, 5, 7]).Rate,
        Expectation.Within(scheme.Order, 0.15 * scheme.Order));

    private static Reading Flagged(string name, Conditioning conditioning, bool expected) =>
        new($"flag on {name}", Quantity.Exact(conditioning.IsNearlySingular() ? 1 : 0), Expectation.Within(expected ? 1 : 0, 0));

    private static Reading[] Misfit(Recipe recipe, double time)
    {
        var misfits = new Misfits(new RandomSystem(recipe));
        return
        [
            Flagged("fibre", misfits.AlongFibre(time), true), Flagged("blind", misfits.Blind(time), true),
                Flagged("surplus", misfits.Surplus(time), true),
        ];
    }
}
