using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Specs.Studies.Paper.Method;
using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Rates;
using MathNet.Numerics.LinearAlgebra.Double;

namespace EquationFree.Specs.Simulators.SlowFast;

/// <summary>The exact answers that the properties rest on, checked against the systems' differential equations.</summary>
[Parallelizable(ParallelScope.All)]
public class SlowFastSpecs
{
    private static void FlowSolvesTheEquation(SlowFastSystem system, double[] x, params double[] times)
    {
        var (exact, integrated) = (system.Exact.Run(x, times).Value, system.Integrated.Run(x, times).Value);

        Assert.That(exact.Values, Is.EqualTo(integrated.Values).Within(1e-12));
        Assert.That(exact.State, Is.EqualTo(integrated.State).Within(1e-12));
    }

    [Test]
    public void The_closed_forms_solve_their_equations()
    {
        FlowSolvesTheEquation(new DavisSkodje(7).System, [1.5], 0.1, 0.6);
        FlowSolvesTheEquation(new LinearSystem(0.01, -0.2).System, [1, -2], 0.5, 3);
    }

    [Test]
    public void A_random_system_has_the_flow_and_the_spectrum_of_its_recipe([Range(1, 12)] int seed)
    {
        var recipe = Family.Draw(seed);
        var random = new RandomSystem(recipe);
        FlowSolvesTheEquation(random.With(), random.Onto(random.SlowPoints[2]), 0.5 / recipe.Gap, 10 / recipe.Gap);

        var jacobian = ExactDerivatives.Of(random.With().Rate, random.OnManifold(new double[recipe.Slow])).First;
        var spectrum = DenseMatrix.OfRowArrays(jacobian.Chunk(recipe.Slow + recipe.Fast)).Evd().EigenValues.OrderBy(value => -value.Real)
            .ToList();
        Assert.That(spectrum.Take(recipe.Slow).Select(value => value.Real),
            Is.EqualTo(random.SlowEigenvalues.Select(value => value.Real).OrderDescending()).Within(1e-8));
        Assert.That(spectrum[recipe.Slow].Real, Is.EqualTo(-recipe.Gap).Within(1e-8));
        Assert.That(Math.Abs(spectrum[recipe.Slow].Imaginary) > 1e-6, Is.EqualTo(recipe.Oscillates));
    }

    [Test]
    public void The_liftings_are_off_the_manifold_and_the_restriction_does_not_invert_them([Range(1, 4)] int seed,
        [Values(0, 1)] int lifting)
    {
        var random = new RandomSystem(Family.Draw(seed));
        var (system, s) = (random.With(lifting), random.SlowPoints[1]);
        var x = random.Onto(s, lifting);

        Assert.That(random.Hidden(system.Lift(x))[..s.Length], Is.EqualTo(s).Within(1e-14));
        Assert.That(random.Hidden(system.Lift(x))[s.Length..].Select(Math.Abs), Is.All.GreaterThan(0.2));
        Assert.That(ErrorDecay.Distance(system.Restrict(system.Lift(x)), x), Is.GreaterThan(0.01));
    }

    [Test]
    public void The_stepper_converges_on_a_random_system_through_the_integrator_too()
    {
        var random = new RandomSystem(new Recipe(Slow: 2, Fast: 3, Oscillates: false, Gap: 1, Epsilon: 0.02, Nonlinearity: 1, Seed: 3));
        var (x, times) = (random.Onto(random.SlowPoints[1]), Grid.Linear(6, 21, 6));

        var errors = times.Select(time =>
            ErrorDecay.Distance(new ImplicitStepper(random.With().Integrated, time).Step(x, 5).Value.X, random.ExactStep(x, 5)));

        Assert.That(RateFit.Of(times, errors, Law.Exponential).Rate.Value, Is.EqualTo(1).Within(0.05));
    }

    [TestCase(0.5)]
    [TestCase(2)]
    public void The_Michaelis_Menten_manifold_is_invariant_to_third_order(double x)
    {
        double Defect(double epsilon)
        {
            var system = new MichaelisMenten(epsilon);
            var rate = system.Rate([x, system.Manifold(x)]);
            return rate[1] - ExactDerivatives.Of(at => [system.Manifold(at[0])], [x]).First[0] * rate[0];
        }

        var epsilons = Grid.Geometric(0.04, 0.5, 4);
        Assert.That(RateFit.Of(epsilons, epsilons.Select(Defect)).Rate.Value, Is.EqualTo(3).Within(0.1));
    }
}
