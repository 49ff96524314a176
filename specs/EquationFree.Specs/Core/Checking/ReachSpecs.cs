using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Checking;

/// <summary>Which rows the checker tries, and that it still sees a fault where a mode, a leg or an edge makes that harder.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class ReachSpecs
{
    private static readonly Budget None = new(0, 0), Plenty = new(9999, 1e9);

    private static readonly Lazy<Specimen> OffCentre = new(() => Specimen.Of("", new Textbook((u, p, _) =>
        Textbook.Turning(u[0] - 5, u[1], p - Math.Pow(u[0] - 5, 2) - u[1] * u[1], 1))
        .Stepper(1).ContinueCycle([6, 0], Math.Tau, 0.5, new("p", 1, 1.05))));

    [Test]
    public void A_row_that_sticks_out_and_its_six_neighbours_are_tried_first([Values(0, 1)] int which, [Values(0.3, 0.7)] double share)
    {
        var right = Specimen.Right[which];
        var plain = right.Where(row => row is { Label: RowLabel.None, CanBeRun: true });
        var row = plain[(int)(share * plain.Count)];

        var moved = Corruption.RowMoved.Apply(right, row, 0.02 / Math.Max(Corruption.LeastBar, right.Rows[row].Reach));

        Assert.That(Outliers.First(moved.Curve, plain).Take(7), Does.Contain(row));
    }

    [Test]
    public void On_a_curve_of_folds_four_plain_rows_are_tried_as_folds_too()
    {
        var folds = Specimen.Right[5];

        var tried = folds.Check().Observations.Where(seen => seen.Check == Check.Bifurcation).Select(seen => folds.Rows[seen.Row].Label);

        Assert.That(tried, Has.Exactly(4).EqualTo(RowLabel.None));
    }

    [TestCase(false, 3), TestCase(true, 5)]
    public void Three_stretches_are_tried_with_no_budget_and_all_with_plenty(bool hasPlenty, int tried)
    {
        var wavy = new Textbook((u, p, _) => [u[0] * (Math.Cos(Math.PI * p) - u[0] * u[0])]);
        var curve = Specimen.Of("", wavy.Stepper(0).Continue([0], 0.5, new("p", 0, 4))) with { Budget = hasPlenty ? Plenty : None };

        Assert.That(curve.Check().Observations.Where(seen => seen.Check == Check.Stability).Select(seen => seen.Result),
            Is.EqualTo(Enumerable.Repeat(Result.Agrees, tried)));
    }

    [Test]
    public void Two_real_modes_that_cross_together_are_no_oscillation([Values(1, -1)] int multiplier)
    {
        var twins = new Wrapped(burst => new([.. burst.Times.Select(time => Array.ConvertAll(
            burst.X, x => x * Math.Pow(multiplier * Math.Exp(0.3 * burst.Parameters["p"]), time)))]));
        var right = Specimen.Of("", new ImplicitStepper(new CoarseModel(twins) { TimeStep = 1 }.With("p", -1), 0)
            .Continue([0, 0], 1, new("p", -1, 0.7)));

        var wrong = right.WithRow(right.Where(row => row.IsBifurcation)[0], row => row with { Label = RowLabel.HB });

        Assert.That(right.Check().Objections, Is.Empty);
        Assert.That(wrong.Check().Objections.Select(seen => seen.Says), Has.One.Contains("the mode that crosses turns by"));
    }

    [Test]
    public void A_run_from_an_unstable_state_ends_before_it_can_blow_up()
    {
        var (line, reached) = (new Textbook((u, _, _) => [8 * u[0]]), new List<double>());
        var watched = new Wrapped(burst =>
        {
            var result = line.Run([burst])[0];
            reached.Add(Math.Abs(result.Values[^1][0]));
            return result;
        });
        var curve = Specimen.Of("", line.Stepper(0).Continue([0], 0.5, new("p", 0, 1)));

        Assert.That((curve with { Simulator = watched }).Check().Observations.Select(seen => seen.Says), Is.All.Null);
        Assert.That(reached.Max(), Is.InRange(1e-3 * curve.Rows[0].Scales[0], 0.1 * curve.Rows[0].Scales[0]));
    }

    [Test]
    public void A_conserved_sum_does_not_hide_that_a_state_is_stable()
    {
        var tanks = new Textbook((u, p, _) => [u[1] - p * u[0], p * u[0] - u[1]]);
        var right = Specimen.Of("", tanks.Stepper(1).Continue([1, 1], 0.5, new("p", 1, 2)));

        var wrong = right.WithRows(right.Rows.Select(row => row with { Unstable = 1, GrowthRate = 0.1 }));

        Assert.That(wrong.Check().Objections.Select(seen => seen.Says), Has.One.Contains("a disturbance dies away, at the rate -2."));
    }

    [Test]
    public void The_legs_of_an_unstable_cycle_must_follow_each_other()
    {
        var repelling = new Textbook((u, p, _) => Textbook.Turning(u[0], u[1], p + Textbook.Square(u), 1));
        var right = Specimen.Of("", repelling.Find(PointLabel.Hopf, [0, 0], -1.5, (-1.5, 0.2)).SwitchToCycles());

        var wrong = right.WithRow(right.Rows.Count - 1, row => row with { Cycle = row.Cycle with { Legs = [.. row.Legs.Reverse()] } });

        Assert.That(right.Rows[^1].Legs, Has.Count.AtLeast(3));
        Assert.That(right.Check().Observations.Select(seen => seen.Says), Is.All.Null);
        Assert.That(wrong.Check().Objections.Select(seen => seen.Says), Has.Some.Contains("the cycle should close"));
    }

    /// <summary>The cycle has the radius 1 about x = 5, so a Hopf point may lie up to its width of 2 beside it.</summary>
    [TestCase(5, false), TestCase(7.8, false), TestCase(2.2, false), TestCase(8.3, true), TestCase(1.7, true)]
    public void A_Hopf_point_may_lie_as_far_from_its_cycle_as_that_is_wide(double x, bool objects)
    {
        var cycles = OffCentre.Value.WithRows(OffCentre.Value.Rows.Select(row => row with { Scales = 0 * row.Scales + 1 }));
        var start = cycles.Curve.Origin.Start;
        var origin = new CycleOrigin(start with { Lifted = start.Lifted.MapIndexed((i, _) => i == 0 ? x : 0) }, IsGuess: false);

        var objections = (cycles with { Curve = cycles.Curve with { Origin = origin } }).Check().Objections;

        Assert.That(objections.Select(seen => seen.Says), objects ? Has.One.Contains("and x1 from 4 to 6.") : Is.Empty);
    }

    [Test]
    public void An_end_on_either_edge_is_tried_just_beyond_it([Values(1, -1)] int side, [Values] bool leavesBeyond)
    {
        var model = new CoarseModel(Diffusion.Of((x, p) => p - x, 0.02)) { Domain = [side > 0 ? (-1, 0.5) : (-0.5, 1)] }.With("p", 0);
        var crossing = Specimen.Of("", new ImplicitStepper(model, 0).Continue([0], 1, new("p", Math.Min(0, side), Math.Max(0, side))));
        var end = crossing.Rows.Single(row => row.Healed[0] == side * 0.5).Start.Parameters[0];

        // From the edge, runs leave it on one side of the end's parameter, and stay on the other.
        var stepping = new Wrapped(burst =>
        {
            var step = side * (burst.Parameters["p"] - end) > 0 == leavesBeyond ? 1e-6 : 0;
            return side * burst.X[0] < 0.5
                ? crossing.Simulator.Run([burst])[0]
                : new BurstResult([.. burst.Times.Select(time => new[] { side * (0.5 - time * step) })]);
        });

        Assert.That((crossing with { Simulator = stepping }).Check().Objections.Count(), Is.EqualTo(leavesBeyond ? 1 : 0));
    }

    [TestCase(0, 0.15, false), TestCase(0.15, 0, true)]
    public void Under_noise_a_start_may_miss_its_fold_but_the_row_may_not(double rowOff, double startOff, bool objects)
    {
        var slow = Diffusion.Of((x, p) => 0.2 * (p + x - x * x * x), 2e-4);
        var right = Specimen.Of("", slow.Continue([1.3], 1, -1, 1, maxRuns: 2000));
        var fold = right.IndexOf(RowLabel.LP);

        var off = right.WithRow(fold, row => row with
        {
            Healed = row.Healed + rowOff,
            Start = row.Start with { Lifted = row.Start.Lifted + rowOff + startOff },
        });

        var seen = off.Check().Observations.Single(each => (each.Row, each.Check) == (fold, Check.Bifurcation));
        Assert.That(seen.Result, Is.EqualTo(objects ? Result.Objects : Result.Agrees));
    }
}
