using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Specs.Known;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace EquationFree.Specs.Core.Checking;

/// <summary>Wrong curves of the kinds that a search can give with a clean audit, and what the checker says of each.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class FaultSpecs
{
    private static Specimen Switch => Specimen.Right[0];

    private static Specimen Cycles => Specimen.Right.Single(specimen => specimen.Curve.Subject == Subject.Cycles);

    [Test]
    public void A_conservation_law_that_is_not_there_is_seen()
    {
        // The search holds the sum of the two variables, whereas the simulator lets it leak away.
        static Textbook Tanks(double leak) => new((u, p, _) => [u[1] - p * u[0] - leak * u[0], p * u[0] - u[1]]);
        var held = Specimen.Of("", Tanks(0).Stepper(1).Continue([1, 1], 0.5, new("p", 1, 2)));

        Assert.That(held.Curve.ConservesSums, Is.True);
        Assert.That(held.Check().Objections, Is.Empty);
        AssertObjects(held with { Simulator = Tanks(1e-4) }, Check.Rests,
            "At EP1 (p = 1), x1 should stay at 1, but by t = 0.5 a plain run is off by 4.08e-05.");
    }

    [TestCase(0.0), TestCase(0.002)]
    public void A_drift_too_slow_for_healing_is_seen(double noise)
    {
        // The second variable is hidden, and is always lifted to zero.
        var whole = new Diffusion((s, p, _) => [p - s[0] + s[1], 0.01 * (0.5 - s[1])], noise) { Step = 0.25 };
        var seen = new Wrapped(burst => new([.. whole.Run([burst with { X = [burst.X[0], 0] }])[0].Values.Select(state => state[..1])]));

        var audit = new ImplicitStepper(new CoarseModel(seen).With("p", 0), 0.5).Continue([0], 0.5, new("p", 0, 1)).Audit();

        Assert.That(audit.Direct.Objections.Select(objection => objection.Check), Is.Not.Empty.And.All.EqualTo(Check.Stays));
        Assert.That(audit.Doubt, Does.StartWith("Plain runs disagree with the curve. At EP").And.Contain("x1 should stay at"));
        Assert.That((audit.Passed, audit.Count(PointLabel.Requested).Doubt), Is.EqualTo((false, audit.Doubt)));
    }

    [Test]
    public void A_branch_point_that_is_put_on_its_neighbour_is_seen()
    {
        var window = new Textbook((u, p, _) => [u[0] * (0.04 - p * p - u[0] * u[0])]);
        var right = Specimen.Of("", window.Stepper(-1).Continue([0], 0.5, new("p", -1, 1)));
        var (first, second) = (right.IndexOf(RowLabel.BP), right.IndexOf(RowLabel.BP, 2));

        var wrong = right.WithRow(first, _ => right.Rows[second]);

        AssertObjects(wrong, Check.Bifurcation, "At BP1 (p = 0.2), the curve turns back and changes its stability, as at a fold.");
        AssertObjects(
            wrong, Check.Bifurcation, "At BP1 (p = 0.2), a growth rate should rise through zero, but in plain runs it goes from 8");
    }

    [Test]
    public void A_window_of_instability_that_was_taken_for_stable_is_seen()
    {
        var stable = Specimen.Of("", new Textbook((u, _, _) => [-0.1 * u[0]]).Stepper(-1).Continue([0], 0.5, new("p", -1, 1)));

        AssertObjects(
            stable with { Simulator = new Textbook((u, p, _) => [u[0] * (Math.Abs(p) < 0.7 ? 0.25 : -0.1)]) },
            Check.Stability,
            "is said to be stable, but in plain runs a disturbance grows, at the rate 0.25.");
    }

    [Test]
    public void A_stable_state_that_was_taken_for_unstable_is_seen()
    {
        static Textbook Line(double rate) => new((u, _, _) => [rate * u[0]]);
        var unstable = Specimen.Of("", Line(0.1).Stepper(-1).Continue([0], 0.5, new("p", -1, 1)));

        AssertObjects(unstable with { Simulator = Line(-0.25) }, Check.Stability,
            "unstable, but in plain runs a disturbance dies away, at the rate -0.25.");
    }

    [Test]
    public void An_error_bar_that_misses_its_fold_is_seen() => AssertObjects(
        Corruption.PointShifted.Apply(Switch, Switch.IndexOf(RowLabel.LP), 6), Check.Bifurcation, "a growth rate should be zero");

    [TestCase(0.01), TestCase(-0.01)]
    public void A_wrong_frequency_is_seen(double error)
    {
        var rolls = Specimen.Right[1];

        var wrong = rolls.WithRow(rolls.IndexOf(RowLabel.HB), row => row with { Frequency = (row.Frequency.Value.Value + error, 1e-3) });
        var wide = rolls.WithRow(rolls.IndexOf(RowLabel.HB), row => row with { Frequency = (row.Frequency.Value.Value + error, 0.011) });

        AssertObjects(wrong, Check.Bifurcation, "the mode that crosses turns by 0.4812 radians in 0.05, which does not fit.");
        Assert.That(wide.Check().Objections, Is.Empty);
    }

    [Test]
    public void A_curve_of_folds_or_of_Hopf_points_that_lies_beside_them_is_seen([Values(5, 6)] int which)
    {
        // The states are still at rest, but the simulator's growth rates have changed.
        var curve = Specimen.Right[which];
        var pulled = new Wrapped(burst =>
        {
            var rest = curve.Rows.MinBy(row =>
                Math.Abs(row.Start.Parameters[^1] - burst.Parameters["q"]) + (row.Healed - Vector.Build.Dense(burst.X)).L1Norm());
            var values = curve.Simulator.Run([burst])[0].Values.Zip(burst.Times, (state, time) =>
                (rest.Healed + Math.Exp(-0.01 * time) * (Vector.Build.Dense(state) - rest.Healed)).ToArray());
            return new BurstResult([.. values]);
        });

        AssertObjects(curve with { Simulator = pulled }, Check.Bifurcation, "a growth rate should be zero, but in plain runs it is -0.01.");
    }

    [Test]
    public void Cycles_about_another_equilibrium_than_the_Hopf_point_are_seen()
    {
        var origin = Cycles.Curve.Origin.Start;

        AssertObjects(Asking(origin with { Lifted = origin.Lifted + 0.1 }, isGuess: false), Check.Cycle,
            "It is not that of the Hopf point, which has 6.28319 and 0.1.");
        AssertObjects(Asking(origin with { Window = 2 * origin.Window }, isGuess: false), Check.Cycle, "which has 12.5664");

        static Specimen Asking(Start start, bool isGuess) => Cycles with { Curve = Cycles.Curve with { Origin = new(start, isGuess) } };
    }

    [TestCase(3.5, true), TestCase(2.5, false)]
    public void A_cycle_of_half_the_guessed_period_is_seen_unless_the_guess_settles_on_it(double c, bool objects)
    {
        var single = Specimen.Of("", Textbook.Roessler.Stepper(c).ContinueCycle([0, -5, 0.04], 5.8, 0.5, new("p", c - 0.01, c + 0.01)));
        var doubled =
            single with { Curve = single.Curve with { Origin = new(single.Curve.Origin.Start with { Window = 11.5 }, IsGuess: true) } };

        Assert.That(single.Check().Objections, Is.Empty);
        Assert.That(doubled.Check()
            .Objections.Select(seen => seen.Says), objects ? Has.One.Contains("the guess, which has 11.5") : Is.Empty);
    }

    [TestCase(1.1), TestCase(0.9)]
    public void A_wrong_extreme_of_a_cycle_is_seen(double factor)
    {
        var last = Cycles.Rows.Count - 1;

        AssertObjects(
            Cycles.WithRow(last, row => row with { Cycle = row.Cycle with { Maxima = factor * row.Cycle.Maxima } }), Check.Cycle,
            "it turns at 1.168");
        AssertObjects(
            Cycles.WithRow(last, row => row with { Cycle = row.Cycle with { Minima = factor * row.Cycle.Minima } }), Check.Cycle,
            "it turns at -1.168");
    }

    [Test]
    public void Cycles_that_are_said_to_shrink_to_a_point_where_they_grow_are_seen() => AssertObjects(
        Cycles.WithRow(Cycles.Rows.Count - 1, row => row with { Cycle = row.Cycle with { IsTip = true } }), Check.End,
        "they do not shrink toward it");

    [Test]
    public void A_loop_that_does_not_close_is_seen()
    {
        var loop = Specimen.Of("", new Textbook((u, p, _) => [1 - u[0] * u[0] - p * p]).Stepper(0).Continue([1], 0.2, new("p", -2, 2)));
        var mirrored =
            loop.WithRow(loop.Rows.Count - 1, row => row with { Healed = -row.Healed, Start = row.Start with { Lifted = -row.Healed } });

        Assert.That(loop.Check().Objections, Is.Empty);
        AssertObjects(loop.WithRows(loop.Rows.SkipLast(3)), Check.End, "The curve is said to be closed, but it stops at row");
        AssertObjects(mirrored, Check.End, "is said to be closed");
    }

    [Test]
    public void An_end_needs_a_limit_and_a_label()
    {
        var cut = Switch.WithRows(Switch.Rows.SkipLast(3));
        var last = cut.Rows[^1];
        Specimen Ending(RowLabel label, double limit) => (cut with { Curve = cut.Curve with { Limits = [new(-9, limit)] } })
            .WithRow(cut.Rows.Count - 1, row => row with { Label = label });

        Assert.That(Ending(RowLabel.EP, last.Healed[0]).Check().Objections, Is.Empty);
        Assert.That(Ending(RowLabel.MX, 9).Check().Objections, Is.Empty);
        AssertObjects(Ending(RowLabel.EP, last.Healed[0] + 1e-3), Check.End, "lies on no end of a range and on no limit");
        AssertObjects(Ending(RowLabel.None, last.Healed[0]), Check.End, "lies on no end of a range and on no limit");
    }

    [TestCase(1, 0, true), TestCase(0.2, 0, false), TestCase(0.75, 0.25, false)]
    public void An_end_on_an_edge_that_runs_only_leave_inward_is_seen(double inward, double outward, bool objects)
    {
        var model = new CoarseModel(Diffusion.Of((x, p) => p - x, 0.02)) { Domain = [(-1, 0.5)] }.With("p", 0);
        var crossing = Specimen.Of("", new ImplicitStepper(model, 0).Continue([0], 1, new("p", 0, 1)));

        // From the edge, one share of the runs takes a small step inward, and another outward.
        var stepping = new Wrapped(burst =>
        {
            var draw = new Random(burst.Seed).NextDouble();
            var step = draw < inward ? -1e-6 : draw > 1 - outward ? 1e-6 : 0;
            return burst.X[0] < 0.5 ? crossing.Simulator.Run([burst])[0] : new(
                [.. burst.Times.Select(time => new[] { 0.5 + time * step })]);
        });

        Assert.That(crossing.Rows[^1].Healed[0], Is.EqualTo(0.5));
        Assert.That(crossing.Check().Objections, Is.Empty);
        Assert.That(
            (crossing with { Simulator = stepping }).Check().Objections.Select(seen => seen.Says),
            objects ? Has.One.Contains("on the edge x1 = 0.5 of the domain. But 24 of 24 plain runs from there move inward") : Is.Empty);
    }

    [Test]
    public void The_checks_stop_at_three_objections()
    {
        var findings = (Switch with { Simulator = Textbook.Brusselator with { Field = (_, _, _) => [1] } }).Check();

        Assert.That((findings.Objections.Count(), findings.Observations[^1].Result), Is.EqualTo((3, Result.Objects)));
    }

    private static void AssertObjects(Specimen specimen, Check check, string words) =>
        Assert.That(specimen.Check().Objections.Where(seen => seen.Check == check).Select(seen => seen.Says), Has.Some.Contains(words));
}
