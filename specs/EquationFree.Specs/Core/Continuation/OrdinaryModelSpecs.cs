using EquationFree.Auditing;
using EquationFree.Continuation;

namespace EquationFree.Specs.Core.Continuation;

/// <summary>Kinds of model that people bring, through the public continuation and its audit.</summary>
[Parallelizable(ParallelScope.All)]
public class OrdinaryModelSpecs
{
    private static readonly PointLabel[] Kinds = [PointLabel.Fold, PointLabel.Hopf, PointLabel.BranchPoint, PointLabel.PeriodDoubling];

    [Test]
    public void A_narrow_window_of_instability_on_a_straight_branch_is_found(
        [Values(-0.83, -0.2, 0.37, 0.71)] double centre, [Values(1, -1)] int sign)
    {
        // It is unstable, or stable, over a hundredth of the range.
        var flow = new Flow((x, p) => Flow.Spiral(x, sign * (1 / (1 + Math.Pow((p - centre) / 0.01, 2)) - 0.5), 1));

        AssertDiagram(flow.Continue([0, 0], -1, (-1, 1)), "EP HB HB EP", 1e-5, centre - 0.01, centre + 0.01);
    }

    [Test]
    public void A_window_behind_a_slower_mode_is_found()
    {
        var flow = new Flow((x, p) => [.. Flow.Spiral(x, 1e-3 - 10 * Math.Pow(p - 0.3, 2), 2), -0.01 * x[2]]);

        AssertDiagram(flow.Continue([0, 0, 0], 0, (-0.5, 1)), "EP HB HB EP", 1e-5, 0.29, 0.31);
    }

    [Test]
    public void A_growth_rate_that_touches_zero_leaves_the_hopf_points_undecided_and_no_others()
    {
        var audit = new Flow((x, p) => Flow.Spiral(x, -Math.Pow(p - 0.3, 2), 1)).Continue([0, 0], -1, (-1, 1)).Audit();

        Assert.That(audit.Count(PointLabel.Hopf).Doubt, Does.Contain("growth rate").And.Match(@"p = 0\.(29|3)"));
        Assert.That(audit.Count(PointLabel.Fold), Is.EqualTo(new PointCount(0, null)));
    }

    [Test]
    public void Two_branch_points_close_together_on_a_straight_branch_are_found([Values(0.11, 0.37)] double centre) => AssertDiagram(
        new Flow((x, p) => [x[0] * (1e-4 - Math.Pow(p - centre, 2) - x[0])]).Continue([0], -1, (-1, 1)),
        "EP BP BP EP", 1e-3, centre - 0.01, centre + 0.01);

    [Test]
    public void The_tip_of_a_pitchfork_leaves_no_count_in_doubt([Values(0, 0.2)] double healingTime)
    {
        var lorenz = new Flow((x, p) => [10 * (x[1] - x[0]), x[0] * (p - x[2]) - x[1], x[0] * x[1] - 8 * x[2] / 3]);

        AssertDiagram(lorenz.Continue([4.9, 4.9, 9], 10, (0, 30), 0.2, healingTime), "EP HB BP HB EP", 1e-3, 1, 470.0 / 19, 470.0 / 19);
    }

    [Test]
    public void A_conserved_quantity_beside_a_stiff_variable_passes_the_audit()
    {
        var enzyme = new Flow((x, p) => [1 - p * x[0] * x[1] + x[2] - 0.1 * x[0], 3 * x[2] - p * x[0] * x[1], p * x[0] * x[1] - 3 * x[2]]);

        AssertDiagram(enzyme.Continue([1, 0.7, 0.3], 10, (0.1, 400), 0.2, 0.2), "EP EP", 0);
    }

    [Test]
    public void A_centre_is_undecided_all_along()
    {
        var branch = new Flow((x, p) => [x[0] * (p - x[1]), x[1] * (x[0] - 1)]).Continue([1, 1], 1, (0.5, 2));

        Assert.That(branch.Points.Select(point => point.IsDecided), Is.All.False);
        Assert.That(branch.Audit().Count(PointLabel.Hopf).Doubt, Does.StartWith("From p = 0.5 to p = 2,"));
    }

    [Test]
    public void A_hopf_point_on_the_end_of_the_range_is_undecided() => Assert.That(
        new Flow((x, p) => Flow.Spiral(x, p, 1)).Continue([0, 0], -1, (-1, 0)).Audit().Count(PointLabel.Hopf)
            .Doubt, Does.Contain("move the end"));

    [TestCase(1e-2), TestCase(2e-3)]
    public void A_hopf_point_just_beside_a_fold_does_not_pass_for_it(double gap)
    {
        // Near a Bogdanov-Takens point: the fold is at x = 0, and the Hopf point at x = -gap.
        var flow = new Flow((x, p) => [x[1], p + x[0] * x[0] + x[1] * (gap + x[0])]);

        AssertDiagram(flow.Continue([-1, 0], -1, (-1, 1)), "EP HB LP EP", 1e-6, -gap * gap, 0);
    }

    [TestCase(0.5, 1), TestCase(0.5, 2 * Math.PI), TestCase(0.5, 9), TestCase(0.5, 4 * Math.PI), TestCase(0.7, 40)]
    [TestCase(3, 2.5), TestCase(1, Math.PI)]
    public void A_frequency_is_right_however_it_fits_delta(double delta, double frequency)
    {
        var branch = new Flow((x, p) => Flow.Spiral(x, p - 0.1, frequency, centre: 1 + p)).Continue([0.5, 0.25], -0.5, (-0.5, 0.4), delta);

        var audit = AssertDiagram(branch, "EP HB EP", 2e-3, 0.1);
        AssertCovers(audit.Measure(branch.Labelled(PointLabel.Hopf)[0]).Frequency.Value, frequency, 1e-2);
    }

    [Test]
    public void A_start_on_a_cycle_that_fits_delta_is_never_taken_for_an_equilibrium([Values(1, 0.7)] double period)
    {
        var branch = new Flow((x, p) => Flow.Spiral(x, p, Math.Tau / period)).Continue([0.5, 0.1], 0.26, (0.1, 0.4), period);

        AssertDiagram(branch, "EP EP", 0);
        Assert.That(branch.Points.Select(point => Math.Abs(point.Healed[0])), Is.All.LessThan(1e-6));
        Assert.That(branch.Points.Select(point => point.UnstableModes), Is.All.EqualTo(2));
    }

    [Test]
    public void A_rotation_by_a_whole_turn_is_no_equilibrium()
    {
        // Each step turns by a third, so that three of them have a stable state to which they return.
        var map = new Flow((x, p) => [x[0] + Math.Tau / 3 + p - 0.1 * Math.Sin(3 * x[0])]) { IsMap = true };
        var branch = map.Continue([0.1], 0, (-0.05, 0.05), delta: 3, model: model => model with { Periods = [Math.Tau] });

        Assert.That(branch.Failure.Message, Does.Contain("returns after delta but does not rest"));
    }

    [Test]
    public void A_map_doubles_its_period_under_any_delta([Values(1, 2, 3, 6)] int delta, [Values(null, 1.0)] double? timeStep)
    {
        var henon = new Flow((x, p) => [1 - p * x[0] * x[0] + x[1], 0.3 * x[0]]) { IsMap = true };

        AssertDiagram(henon.Continue([1.1, 0.33], 0.2, (0.1, 0.5), delta, model: model => model with { TimeStep = timeStep }), "EP PD EP",
            1e-4, 0.3675);
    }

    [Test]
    public void Two_modes_of_a_map_that_flip_together_are_no_oscillation()
    {
        var twins = new Flow((x, p) => [p * x[0] * (1 - x[0]), p * x[1] * (1 - x[1])]) { IsMap = true };
        var branch = twins.Continue([0.64, 0.64], 2.8, (2.7, 3.2), delta: 2, model: model => model with { TimeStep = 1 });

        AssertDiagram(branch, "EP PD EP", 0.1, 3);
    }

    [Test]
    public void A_bifurcation_counts_as_decided_only_if_its_other_modes_are([Values(0, 0.5)] double rate)
    {
        var branch = new Flow((x, p) => [.. Flow.Spiral(x, -rate, 1), p - x[2] * x[2]]).Continue([0, 0, 1], 1, (-1, 1));

        Assert.That(branch.Labelled(PointLabel.Fold).Single().IsDecided, Is.EqualTo(rate > 0));
    }

    [Test]
    public void A_map_has_a_hopf_point_with_the_frequency_of_one_step([Values(1, 5, 6)] int delta)
    {
        var branch = new Flow((x, p) => [p * x[0] * (1 - x[1]), x[0]]) { IsMap = true }
            .Continue([0.44, 0.44], 1.8, (1.7, 2.2), delta, model: model => model with { TimeStep = 1 });

        var audit = AssertDiagram(branch, "EP HB EP", 1e-3, 2);
        AssertCovers(audit.Measure(branch.Labelled(PointLabel.Hopf)[0]).Frequency.Value, Math.PI / 3, 1e-2);
    }

    [Test]
    public void Two_conserved_quantities_are_held([Values(0, 0.5)] double healingTime)
    {
        // A + 2 B <-> C, whose equilibrium has c = p a b².
        var flow = new Flow((x, p) => [.. new[] { -1.0, -2, 1 }.Select(change => change * (p * x[0] * x[1] * x[1] - x[2]))]);
        var branch = flow.Continue([1, 1, 0.5], 1, (0.5, 4), 0.5, healingTime);

        AssertDiagram(branch, "EP EP", 0);
        Assert.That(branch.Conserved.Select(quantity => quantity.Weights.Zip(new[] { -1.0, -2, 1 }, (a, b) => a * b).Sum()),
            Is.EqualTo(new[] { 0, 0 }));
        var (end, p) = (branch.Points[^1].Healed, branch.Points[^1].Parameters[0]);
        Assert.That(new[] { end[0] + end[2], end[1] + 2 * end[2], p * end[0] * end[1] * end[1] - end[2] }, Is.EqualTo(new[] { 1.5, 2, 0 })
            .Within(1e-6));
        Assert.That(branch.Points.Select(point => (point.Multipliers.Count, point.IsStable)), Is.All.EqualTo((1, true)));
    }

    [Test]
    public void Folds_are_found_beside_a_conserved_quantity_with_odd_weights_and_hidden_variables()
    {
        var field = new SlowField((s, p, _) => [p + s[0] - Math.Pow(s[0], 3), -Math.PI * (p + s[0] - Math.Pow(s[0], 3))]);
        var branch = field.Continue([1.3, 5], 1, -1, 1);

        AssertDiagram(branch, "EP LP LP EP", 1e-4, SlowField.SwitchFold, -SlowField.SwitchFold);
        Assert.That(branch.Conserved.Single().Weights, Is.EqualTo(new[] { 1, 1 / Math.PI }).Within(1e-5));
    }

    [Test]
    public void A_very_slow_variable_is_not_taken_for_a_conserved_one([Values(1e-3, 1e-6)] double rate)
    {
        var branch = new Flow((x, p) => [x[1] - x[0], rate * (p - x[1])]).Continue([1, 1], 1, (0.5, 2));

        Assert.That(branch.Conserved, Is.Empty);
        Assert.That(branch.Points[^1].Healed, Is.EqualTo(new[] { 2, 2 }).Within(1e-3));
    }

    [Test]
    public void A_conserved_quantity_that_is_not_linear_confirms_nothing()
    {
        var branch = new Flow((x, p) => [x[0] * (p - x[0]), -x[1] * (p - x[0])]).Continue([1, 2], 1, (0.5, 2));

        var story = branch.Failure?.Message ?? branch.Audit().Count(PointLabel.BranchPoint).Doubt;
        Assert.That(story, Does.Contain("conserved quantity"));
    }

    [TestCase(1, false, 0), TestCase(1, true, 0), TestCase(1, false, 1), TestCase(2, false, 0), TestCase(2, true, 0), TestCase(2, false, 1)]
    public void A_branch_ends_where_it_meets_one_on_its_limit(int power, bool refuses, double lowest)
    {
        var flow = new Flow((x, p) => [x[0] * (p - 1 - Math.Pow(x[0], power))]) { Accepts = x => !refuses || x[0] >= 0 };
        var options = new ContinuationOptions { Limits = [(0, double.PositiveInfinity)] };

        AssertDiagram(flow.Continue([1], 2, (lowest, 3), options: options), "EP BP EP", 1e-4, 1);
    }

    [Test]
    public void A_branch_on_the_edge_of_the_domain_is_followed_without_leaving_that()
    {
        var flow = new Flow((x, p) => [1 - x[0] - p * x[0] * x[1], p * x[0] * x[1] - 1.5 * x[1]])
        {
            Accepts = x => x[1] >= 0 ? true : throw new InvalidOperationException("It was asked outside its domain."),
        };

        var branch = flow.Continue([0.9, 0.001], 1, (0.2, 3), model: model => model with { Domain = [(0, 2), (0, 2)] });
        AssertDiagram(branch, "EP BP EP", 1e-4, 1.5);
    }

    [TestCase(0.3, "EP LP EP"), TestCase(3, "EP LP EP"), TestCase(-0.3, "EP EP"), TestCase(-5, "EP EP")]
    public void A_corner_is_a_fold_only_if_the_branch_turns_back(double slope, string labels)
    {
        var flow = new Flow((x, p) => [p - (x[0] < 0 ? x[0] : -slope * x[0]), x[0] - 2 * x[1]]);

        AssertDiagram(flow.Continue([-1, -0.5], -1, (-1, 1)), labels, 1e-3, slope > 0 ? [0] : []);
    }

    [Test]
    public void A_jump_is_no_corner()
    {
        var branch = new Flow((x, p) => [(p < 0.3 ? p : p + 0.5) - x[0]]).Continue([0], 0, (-1, 1));

        Assert.That(branch.Failure.Message, Does.Match(@"p = 0\.(3|29)").And.Contain("values most likely jump"));
        Assert.That(branch.Points.Select(point => point.Label), Has.None.EqualTo(PointLabel.Fold));
    }

    [Test]
    public void A_variable_may_shrink_by_many_decades()
    {
        // The Hopf point is where x = p = 1e-6.
        var flow = new Flow((x, p) => [.. Flow.Spiral(x, 0.5 - x[2] / (1e-6 + x[2]), 1), p - x[2]]);

        AssertDiagram(flow.Continue([0, 0, 1], 1, (1e-8, 1)), "EP HB EP", 1e-8, 1e-6);
    }

    [Test]
    public void Logarithmic_steps_are_even_in_the_logarithm()
    {
        var stepper =
            new EquationFree.Coarse.ImplicitStepper(new EquationFree.Coarse.CoarseModel(new Flow((x, _) => [1 - x[0]])).With("p", 1), 0);
        var values = stepper.Continue([1], 1, new ParameterRange("p", 1, 100) { IsLogarithmic = true })
            .Points.Select(point => point.Parameters[0]).ToList();

        Assert.That(values.Zip(values.Skip(1), (a, b) => b / a).Max(), Is.EqualTo(1 + 0.08 * Math.Log(100)).Within(0.01));
        Assert.That(values.Count(value => value is > 3 and < 10), Is.EqualTo(values.Count(value => value is > 30 and < 100)).Within(1));
    }

    [TestCase("runs away", "Shorten delta"), TestCase("is unbounded", "limits")]
    public void What_cannot_be_followed_gets_a_cause_and_a_remedy(string trouble, string remedy)
    {
        var options = new ContinuationOptions { MaxPoints = 150 };
        var branch = trouble == "runs away"
            ? new Flow((x, p) => [p * (x[0] - Math.Sin(p)) + Math.Pow(x[0] - Math.Sin(p), 3)])
                .Continue([Math.Sin(1)], 1, (1, 60), delta: 1.5, options: options)
            : new Flow((x, p) => [1 - p * x[0]]).Continue([1], 1, (-1, 2), options: options);

        Assert.That(branch.Failure.Message, Does.Contain(remedy));
    }

    internal static void AssertCovers(Measurement measured, double truth, double widest) =>
        Assert.That(measured.Error, Is.InRange(Math.Abs(measured.Value - truth), widest), $"{measured}, and not {truth}");

    /// <summary>
    /// The labels, in either direction; a clean audit; counts in no doubt; and error bars on the bifurcations' parameters.
    /// </summary>
    private static BranchAudit AssertDiagram(Branch branch, string labels, double widest, params double[] parameters)
    {
        var special = branch.Points.Where(point => point.Label != PointLabel.None).ToList();
        Assert.That(branch.Failure, Is.Null);
        Assert.That(string.Join(' ', special.Select(point => point.Label.Code())), Is.EqualTo(labels)
            .Or.EqualTo(string.Join(' ', labels.Split(' ').Reverse())));

        var audit = branch.Audit();
        Assert.That(audit.Passed, $"{audit.HealingMove} {audit.Transversality} {audit.Dimension}");
        Assert.That(Kinds.Select(kind => audit.Count(kind).Doubt), Is.All.Null);
        var found = special.Where(point => Kinds.Contains(point.Label)).Select(point => audit.Measure(point).Parameters[0]);
        foreach (var (measured, truth) in found.OrderBy(each => each.Value).Zip(parameters.Order()))
            AssertCovers(measured, truth, widest);
        return audit;
    }
}
