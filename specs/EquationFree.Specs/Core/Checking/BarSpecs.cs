using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Continuation;
using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Checking;

/// <summary>A row is held to its error bars, each in its own variable, and no further than the noise lets one see.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class BarSpecs
{
    [TestCase(2e-4, false), TestCase(0.5e-4, true)]
    public void The_bar_of_the_parameter_explains_a_drift_at_either_end_of_the_range(double bar, bool objects)
    {
        static Textbook Line(double shift) => new((u, p, _) => [p + shift - u[0]]);
        var right = Specimen.Of("", Line(0).Stepper(0).Continue([0], 0.5, new("p", 0, 1)));

        var findings = (WithParameterBars(right, bar) with { Simulator = Line(1e-4) }).Check();

        Assert.That(findings.Objections.Any(), Is.EqualTo(objects));
    }

    [TestCase(0.1, Result.Agrees), TestCase(0.001, Result.Objects)]
    public void The_bar_of_the_parameter_explains_a_growth_rate(double bar, object result)
    {
        static Textbook Line(double shift) => new((u, p, _) => [(p + shift) * u[0]]);
        var right = Specimen.Of("", Line(0).Stepper(-1).Continue([0], 0.5, new("p", -1, -0.01)));
        var middle = right.Rows[right.Rows.Count / 2].Start.Parameters[0];

        var seen = Stability(WithParameterBars(right, bar) with { Simulator = Line(0.02 - middle) });

        Assert.That((seen.Result, seen.Seen), Is.EqualTo((result, 0.02)).Within(1e-3));
    }

    [TestCase(0.02, false), TestCase(0.005, true)]
    public void The_bar_of_the_period_explains_why_a_cycle_does_not_close(double bar, bool objects)
    {
        static Textbook Clock(double turn) => new((u, p, _) => Textbook.Turning(u[0], u[1], p - Textbook.Square(u), turn));
        var right = Specimen.Of("", Clock(1).Stepper(1).ContinueCycle([1, 0], Math.Tau, 0.5, new("p", 1, 1.05)));
        var vague = right.WithRows(right.Rows.Select(row => row with { Cycle = row.Cycle with { PeriodError = bar * Math.Tau } }));

        Assert.That((vague with { Simulator = Clock(1.01) }).Check().Objections.Any(), Is.EqualTo(objects));
    }

    [TestCase(0, Result.Agrees), TestCase(1, Result.Unchecked)]
    public void Where_noise_hides_every_mode_nothing_speaks_against_a_stable_row_or_for_an_unstable_one(int unstable, object result)
    {
        var right = Specimen.Of("", new Textbook((u, _, _) => [-u[0]]).Stepper(0).Continue([0], 0.5, new("p", 0, 1)));

        var noisy = right.WithRows(
            right.Rows.Select(row => row with { Noise = row.Scales, Unstable = unstable, GrowthRate = unstable - 0.5 }));

        Assert.That(Stability(noisy).Result, Is.EqualTo(result));
    }

    [Test]
    public void One_variable_of_a_random_simulator_that_leaves_is_named([Values(0, 1)] int leaving)
    {
        var flow = new Diffusion((s, p, _) => [p - s[0], 1 - s[1]], 0.01);
        var right = Specimen.Of("", flow.Continue([0, 1], 0, 0, 1, maxRuns: 1000));
        var drifting = new Wrapped(burst => new BurstResult([.. flow.Run([burst])[0].Values.Select((state, look) =>
            state.Select((value, i) => value + (i == leaving && look > 1 ? 0.5 : 0)).ToArray())]));

        var objections = (right with { Simulator = drifting }).Check().Objections.Where(seen => seen.Check == Check.Stays).ToList();

        Assert.That(objections.Select(seen => seen.Of), Is.Not.Empty.And.All.EqualTo($"x{leaving + 1}"));
        Assert.That(objections.Select(seen => seen.Seen), Is.All.EqualTo(0.5).Within(0.05));
    }

    [Test]
    public void A_value_of_a_field_that_moves_is_named_by_its_place()
    {
        var field = Specimen.Right[4];
        var dented = new Wrapped(burst => field.Simulator.Run([burst])[0] is var result && result.Error is null
            ? result with { Values = [.. result.Values.Select(state => state.Select((value, i) => value + (i == 6 ? 0.01 : 0)).ToArray())] }
            : result);

        Assert.That((field with { Simulator = dented }).Check().Objections.First().Says, Does.Contain("x1[7] should stay at"));
    }

    private static Specimen WithParameterBars(Specimen curve, double bar) =>
        curve.WithRows(curve.Rows.Select(row => row with { ParameterErrors = 0 * row.ParameterErrors + bar }));

    private static Observation Stability(Specimen curve) => curve.Check().Observations.Single(seen => seen.Check == Check.Stability);
}
