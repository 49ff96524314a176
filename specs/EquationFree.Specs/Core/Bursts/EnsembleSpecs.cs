using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Specs.Core.Coarse;

namespace EquationFree.Specs.Core.Bursts;

[Parallelizable(ParallelScope.All)]
public class EnsembleSpecs
{
    private static readonly OrnsteinUhlenbeck Process = new(epsilon: 0.02, sigma: 0.1);

    [Test]
    public void Each_value_has_the_known_mean_and_its_standard_error()
    {
        double[] times = [0.5, 3, 40];

        var answer = new CoarseModel(new Ensemble(Process, 10_000)).Run([1], times).Value;

        foreach (var (k, time) in times.Index())
        {
            var standardError = Math.Sqrt(Process.Variance(time) / 10_000);
            Assert.That(answer.Values[k][0], Is.EqualTo(Process.Mean(1, time)).Within(3 * standardError));
            Assert.That(answer.StandardErrors[k][0], Is.EqualTo(standardError).Within(3).Percent);
        }
    }

    [Test]
    public void A_difference_quotient_sees_common_random_numbers()
    {
        // The noise of 0.1 is additive, so it cancels only if both bursts draw the same; otherwise the slope would be off by thousands.
        var conditioning = new ImplicitStepper(new CoarseModel(new Ensemble(Process, 4)), 10).ConditioningAt([1]).Value;

        Assert.That(conditioning.LeastSingularValue, Is.EqualTo(Math.Exp(-0.2)).Within(1e-9));
    }

    [Test]
    public void Members_have_their_own_seeds_which_follow_from_the_bursts()
    {
        var inner = new LambdaSimulator(burst => new([[0]], burst.Seed));

        var answers = new Ensemble(inner, 50).Run([.. new[] { 1, 2, 1 }.Select(seed => new Burst([0], [1]) { Seed = seed })]);

        var seeds = inner.Asked.ConvertAll(burst => burst.Seed);
        Assert.That(seeds[..100], Is.Unique.And.All.AtLeast(0));
        Assert.That(seeds[100..], Is.EqualTo(seeds[..50]));
        Assert.That(answers.Select(answer => answer.State), Is.EqualTo(new[] { seeds[0], seeds[50], seeds[0] }));
    }

    [Test]
    public void One_failed_member_fails_the_burst()
    {
        var count = 0;
        var inner = new LambdaSimulator(_ => ++count == 3 ? BurstResult.Failed("lost") : new([[0]]));

        Assert.That(new CoarseModel(new Ensemble(inner, 5)).Run([0], 1).Failure.Message, Does.EndWith("lost"));
        Assert.That(() => new Ensemble(inner, 0), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void A_member_that_answers_in_the_wrong_shape_is_the_simulators_fault()
    {
        var count = 0;
        var inner = new LambdaSimulator(_ => new([new double[++count == 3 ? 1 : 2]]));

        Assert.That(() => new CoarseModel(new Ensemble(inner, 5)).Run([0, 0], 1), Throws.InstanceOf<SimulatorException>());
    }

    [Test]
    public void A_coarse_step_gets_its_standard_error_from_repeats()
    {
        var model = new CoarseModel(new Ensemble(Process, 10));

        var step = Estimate.OverSeeds(model, 400, seeded => new ImplicitStepper(seeded, 20).Step([1], 5).Select(state => state.X)).Value;

        Assert.That(step.Values[0], Is.EqualTo(Math.Exp(-0.1)).Within(3 * step.StandardErrors[0]));

        // The two sides draw the same normal deviates, so only the difference of their spreads is left, divided by dP/dx.
        var spread = (Math.Sqrt(Process.Variance(25)) - Math.Sqrt(Process.Variance(20))) / Math.Exp(-0.4);
        Assert.That(step.StandardErrors[0], Is.EqualTo(spread / Math.Sqrt(10 * 400)).Within(10).Percent);
    }

    [Test]
    public void Repeats_give_the_standard_error_of_their_mean_or_the_first_failure()
    {
        var model = new CoarseModel(Process);

        var estimate = Estimate.OverSeeds(model, 2500, seeded => seeded.Run([1], 10).Select(answer => answer.Values[0])).Value;

        Assert.That(estimate.StandardErrors[0], Is.EqualTo(Math.Sqrt(Process.Variance(10)) / 50).Within(5).Percent);
        Assert.That(Estimate.OverSeeds(model, 2, _ => new Failure(FailureReason.Singular, "no")).Failure.Message, Is.EqualTo("no"));
        Assert.That(() => Estimate.OverSeeds(model, 1, _ => new[] { 1.0 }), Throws.InstanceOf<ArgumentOutOfRangeException>());
    }
}
