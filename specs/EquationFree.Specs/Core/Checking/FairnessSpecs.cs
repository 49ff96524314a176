using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Checking;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Specs.Known;

namespace EquationFree.Specs.Core.Checking;

/// <summary>What the checker must not hold against a right curve, and what it may cost.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class FairnessSpecs
{
    private static readonly Textbook Cubic = new((u, p, _) => [p + u[0] - Math.Pow(u[0], 3)]) { Tolerance = 1e-13 };

    private static readonly Lazy<Specimen> Unhealed = new(() => Specimen.Of("", Cubic.Stepper(1).Continue([1.3], 0.5, new("p", -1, 1))));

    private static Specimen Healed => Specimen.Right[0];

    private static Specimen Noisy => Specimen.Right[^1];

    [Test]
    public void Without_healing_short_runs_are_chained_where_long_ones_are_refused()
    {
        var (plain, refusals) = (Unhealed.Value, new List<Burst>());
        var chained = Refusing(plain, refusals);

        Assert.That(chained.Check().Observations.Select(seen => seen.Result), Is.All.EqualTo(Result.Agrees));
        Assert.That(refusals, Has.Count.InRange(1, 3));
        Assert.That(Stays(chained).Select(seen => seen.Seen), Is.EqualTo(Stays(plain).Select(seen => seen.Seen)).Within(1e-12));
        Assert.That(Corruption.PointShifted.Apply(chained, plain.IndexOf(RowLabel.LP), 30).Check().Objections, Is.Not.Empty);
    }

    [Test]
    public void Runs_are_not_chained_across_healing_or_a_lifting_that_changes_its_argument([Values] bool heals)
    {
        var skewed = new Wrapped(burst => Cubic.Run([burst with { X = [1.1 * burst.X[0]] }])[0]);
        var curve = heals ? Healed : Specimen.Of("", new ImplicitStepper(new CoarseModel(skewed).With("p", 1), 0)
            .Continue([1.3], 0.5, new("p", -1, 1)));

        var observations = Refusing(curve, []).Check().Observations;

        var left = observations.Where(seen => seen.Result != Result.Agrees).Select(seen => (seen.Check, seen.Result, seen.Says));
        Assert.That(
            left, Is.Not.Empty.And.All.EqualTo((Check.Stays, Result.Unchecked, "a run of several times delta was refused (too long)")));
        Assert.That(observations.Count(seen => seen.Check == Check.Bifurcation), Is.EqualTo(2));
    }

    [TestCase("shape", "it answered in the wrong shape"), TestCase("nan", "it returned a value that is not finite")]
    public void A_run_that_yields_no_numbers_is_no_objection(string fault, string reason)
    {
        var broken = new Wrapped(burst => new([.. burst.Times.Select(_ => fault == "nan" ? [double.NaN] : new double[2])]));

        var tried = (Healed with { Simulator = broken }).Check().Observations.Where(seen => seen.Check != Check.End);

        Assert.That(tried.Select(seen => (seen.Result, seen.Says)), Is.Not.Empty.And.All.EqualTo((Result.Unchecked, reason)));
    }

    [Test]
    public void No_run_starts_outside_the_domain_or_the_range([Values] bool isDeclared)
    {
        var asked = new List<Burst>();
        var epidemic = new Textbook((u, p, _) => [u[0] * (p - 1 - u[0])]);
        var curve = Specimen.Of("", new ImplicitStepper(new CoarseModel(epidemic) { Domain = [(0, 1)] }.With("p", 0), 0)
            .Continue([0], 0.5, new("p", 0, 2)));
        var setting = isDeclared ? curve.Curve.Setting : curve.Curve.Setting with { Domain = [new(-1, 1)] };
        var watched = new Wrapped(burst =>
        {
            lock (asked)
                asked.Add(burst);
            return burst.X[0] < 0 ? BurstResult.Failed("a negative amount") : epidemic.Run([burst])[0];
        });

        var findings = (curve with { Simulator = watched, Curve = curve.Curve with { Setting = setting } }).Check();

        Assert.That(findings.Observations.Select(seen => seen.Says), Is.All.Null);
        Assert.That(asked.Select(burst => burst.Parameters["p"]), Is.All.InRange(0, 2));
        Assert.That(asked.Min(burst => burst.X[0]) >= 0, Is.EqualTo(isDeclared));
        Assert.That((findings.Bursts, findings.SimulatedTime), Is.EqualTo((asked.Count, asked.Sum(burst => burst.Times[^1]))));
    }

    [TestCase(true, false), TestCase(false, true)]
    public void A_solver_that_wobbles_in_long_runs_is_told_from_a_drift(bool wobbles, bool objects)
    {
        var plain = Unhealed.Value;
        double Error(int look) => look < 2 ? 0 : 1e-5 * (wobbles ? 1.5 + Math.Sin(2.4 * look) : look - 1);
        var sloppy = new Wrapped(burst => new([.. Cubic.Run([burst])[0].Values.Select((state, look) => new[] { state[0] + Error(look) })]));

        Assert.That(Stays(plain with { Simulator = sloppy })
            .Select(seen => seen.Result == Result.Objects), Is.Not.Empty.And.All.EqualTo(objects));
    }

    [Test]
    public void A_solver_whose_steps_depend_on_the_round_off_in_the_times_keeps_its_Hopf_point(
        [Values(0.1, 0.07, 0.3)] double delta, [Values(0, 0.1)] double healingTime, [Values] bool roundsUp)
    {
        var euler = new Wrapped(burst =>
        {
            var (state, now) = (burst.X, 0.0);
            return new([.. burst.Times.Select(time =>
            {
                var steps = roundsUp ? Math.Ceiling((time - now) / 0.01) : Math.Floor((time - now) / 0.01);
                var dt = roundsUp ? (time - now) / steps : 0.01;
                for (var k = 0; k < steps; k++)
                    state = [.. state.Zip(Flow.Spiral(state, burst.Parameters["p"], frequency: 3), (value, rate) => value + dt * rate)];
                now = time;
                return state;
            })]);
        });

        var branch = new ImplicitStepper(new CoarseModel(euler).With("p", -1), healingTime).Continue([0, 0], delta, new("p", -1, 1));

        Assert.That(branch.Labelled(PointLabel.Hopf), Has.Count.EqualTo(1));
        Assert.That(branch.Audit().Objections, Is.Empty);
    }

    [Test]
    public void A_solver_whose_error_grows_with_the_length_of_the_run_keeps_its_diagram()
    {
        static double Error(Burst burst) => 1e-5 * Math.Max(0, burst.Times[^1] - 1);
        var coarse = new Wrapped(burst => new Textbook((u, p, _) => [p + Error(burst) + (1 + Error(burst)) * u[0] - Math.Pow(u[0], 3)])
            .Run([burst])[0]);

        Assert.That((Unhealed.Value with { Simulator = coarse }).Check().Observations.Select(seen => seen.Says), Is.All.Null);
    }

    [TestCase(1e-6, false), TestCase(1e-4, true)]
    public void A_value_may_jump_by_its_last_digit_and_by_no_more(double jump, bool objects)
    {
        // The state relaxes so slowly that the jump comes early in a long run, and is not taken for a solver's wobble.
        var slow = Specimen.Of("", new Textbook((u, p, _) => [0.2 * (p - u[0])]).Stepper(1).Continue([1], 0.5, new("p", 1, 2)));
        var rounded = new Wrapped(burst => new([.. burst.Times.Select((_, look) => new[] { burst.X[0] + (look > 1 ? jump : 0) })]));

        Assert.That(Stays(slow with { Simulator = rounded, Budget = new(999, 1e9) })
            .Select(seen => seen.Result == Result.Objects), Is.Not.Empty.And.All.EqualTo(objects));
    }

    [Test]
    public void A_fold_may_be_narrower_than_the_push_that_noise_calls_for([Values(5, 20)] int seed)
    {
        var puzzle = NoisyFamilies.NarrowFeature(seed);

        Assert.That(puzzle.Try().Standing(puzzle.IsSound), Is.EqualTo(Standing.Right));
    }

    [Test]
    public void An_angle_may_wrap()
    {
        var phase = new Textbook((u, p, _) => [p - Math.Sin(u[0])]);
        var wrapping =
            new Wrapped(burst => new([.. phase.Run([burst])[0].Values.Select(state => new[] { Math.IEEERemainder(state[0], Math.Tau) })]));
        var model = new CoarseModel(wrapping) { Periods = [Math.Tau] }.With("p", 0);

        var audit = new ImplicitStepper(model, 0).Continue([Math.PI], 0.5, new("p", -1.5, 1.5)).Audit();

        Assert.That(audit.Direct.Observations.Select(seen => seen.Says), Is.All.Null);
    }

    [TestCase(0.3, false), TestCase(0.95, true)]
    public void A_rare_hop_is_told_and_a_usual_one_is_objected_to(double share, bool objects)
    {
        var hopping = new Wrapped(burst =>
        {
            var hops = new Random(burst.Seed).NextDouble() < share;
            return new(
                [.. Noisy.Simulator.Run([burst])[0].Values.Select((state, look) => new[] { state[0] + (hops && look > 3 ? 2 : 0) })]);
        });

        var stays = Stays(Noisy with { Simulator = hopping });

        Assert.That(stays.Select(seen => seen.Result == Result.Objects), Is.Not.Empty.And.All.EqualTo(objects));
        Assert.That(stays.Select(seen => seen.Says ?? ""),
            Has.Some.Match(objects ? @"But \d+ of \d+ plain runs have left by t = " : @"[1-3] of 6 plain runs hopped"));
    }

    [Test]
    public void Rare_events_put_the_median_beside_the_mean_and_that_is_no_fault()
    {
        // One run in eight makes a large jump up, and the rest make up for it by drifting down.
        var skewed = new Wrapped(burst =>
        {
            var jump = new Random(burst.Seed).NextDouble() < 0.125 ? 0.35 : -0.05;
            return new([.. Noisy.Simulator.Run([burst])[0].Values.Select((state, look) => new[] { state[0] + (look > 0 ? jump : 0) })]);
        });

        Assert.That((Noisy with { Simulator = skewed }).Check().Objections, Is.Empty);
    }

    [Test]
    public void No_burst_goes_beyond_a_cap([Values(0, 5, 12)] int cap, [Values] bool isRandom)
    {
        var curve = isRandom ? Noisy : Healed;

        var findings = (curve with { Budget = curve.Budget with { MostBursts = cap } }).Check();

        Assert.That(findings.Bursts, Is.InRange(cap - (isRandom ? RandomMotion.FirstRuns : 1), cap));
        Assert.That(findings.Observations.Select(seen => seen.Says)
            .OfType<string>(), Is.Not.Empty.And.All.EqualTo("max_runs left no runs for it"));
    }

    [Test]
    public void Runs_that_end_while_all_seem_to_leave_give_no_agreement()
    {
        var moved = Corruption.PointMoved.Apply(Noisy, 0, 50);
        Result First(int cap) => (moved with { Budget = moved.Budget with { MostBursts = cap } }).Check().Observations
            .First(seen => seen.Check == Check.Rests).Result;

        Assert.That((First(6), First(12), First(24)), Is.EqualTo((Result.Unchecked, Result.Objects, Result.Objects)));
    }

    [Test]
    public void The_checks_keep_to_their_share_of_each_kind_of_curve()
    {
        foreach (var specimen in Specimen.Right)
        {
            var findings = specimen.Check();
            Assert.That(findings.Bursts, Is.AtMost(specimen.Budget.Bursts), specimen.Name);
            Assert.That(findings.SimulatedTime, Is.AtMost(1.1 * specimen.Budget.Time), specimen.Name);
        }
    }

    [Test]
    public void With_no_budget_the_labelled_rows_are_still_checked_and_with_plenty_all_are()
    {
        int Rested(Budget budget) => (Healed with { Budget = budget }).Check().Observations.Count(seen => seen.Check == Check.Rests);

        Assert.That((Rested(new(0, 1e9)), Rested(new(999, 0)), Rested(new(999, 1e9))), Is.EqualTo((4, 4, Healed.Rows.Count)));
    }

    private static List<Observation> Stays(Specimen specimen) =>
        [.. specimen.Check().Observations.Where(seen => seen.Check == Check.Stays)];

    private static Specimen Refusing(Specimen specimen, List<Burst> refusals) => specimen with
    {
        Simulator = new Wrapped(burst =>
        {
            if (burst.Times.Length == 2)
                return specimen.Simulator.Run([burst])[0];
            refusals.Add(burst);
            return BurstResult.Failed("too long");
        }),
    };
}
