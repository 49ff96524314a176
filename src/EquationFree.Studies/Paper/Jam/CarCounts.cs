using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The outlook of section 7: the branch for other numbers of cars, and what a point of it then costs.</summary>
internal static class CarCounts
{
    private const string Name = "cars";

    private static readonly int[] Followed = [30, 32, 40, 60, 120], Costed = [30, 60, 120, 240];

    public static Experiment<Witnessed[]> Compared { get; } = new("other numbers of cars", Run);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("cars.fold.deviation", "The method carries over to other numbers of cars.", Expectation.AtMost(1e-4),
            $"For the fold's v0. {JamMethod.Agreement}", "car_branches"),
        Claim("cars.cost.exponent", "The cost of the whole scheme is proportional to N.", Expectation.Within(1, 0.1),
            "The exponent of a power law, to a tenth, for one point of a branch. Cost is counted in steps of single cars.", "car_costs")
            .Inconclusive(),
    ];

    /// <summary>Records how far the folds of branches lie from those of the travelling waves, and returns both.</summary>
    public static (Branch Branch, DirectFold? Direct)[] JudgeFolds(Notebook notebook, IReadOnlyList<(int Cars, Branch Branch)> branches)
    {
        var folds = branches.SelectInParallel(one => (one.Branch, Direct: Folds.MainFold(new Road(one.Cars))), notebook.Cancellation);

        // A fold that only one of the two methods finds leaves the deviation unknown.
        var isFoldless = Array.ConvertAll(folds, fold => fold.Branch.MainFold is null && fold.Direct is null);
        notebook.Record("cars.fold.deviation", folds.Where((_, k) => !isFoldless[k])
            .Select(fold => (fold.Branch.MainFold?.SolvedV0 ?? Quantity.Unknown).Minus(fold.Direct?.V0 ?? Quantity.Unknown))
            .GreatestSize());
        var foldless = branches.Where((_, k) => isFoldless[k]).Select(one => one.Cars);
        notebook.Remark("cars.fold.deviation", $"Neither method finds a fold for N = {string.Join(", ", foldless)}.");
        return folds;
    }

    /// <summary>Records the power of N in the cost of a point, from its bursts and the work of one at each number of cars.</summary>
    public static void JudgeCosts(Notebook notebook, IReadOnlyList<(int Bursts, double CarSteps)> work)
    {
        double[] cars = [.. Costed.Select(count => (double)count)];
        notebook.Vary("cars.cost.exponent",
        [
            new("a fixed number of Newton steps", PowerLaw.Of(cars, [.. work.Select(one => one.CarSteps)])),
            new("Newton steps up to a tolerance", PowerLaw.Of(cars, [.. work.Select(one => one.Bursts * one.CarSteps)])),
        ]);
    }

    private static Claim Claim(string id, string says, Expectation expectation, string reason, string table) =>
        new(id, says, Compared, expectation) { Source = "Section 7", Figure = Name, Table = table, ToleranceReason = reason };

    private static Witnessed[] Run(Notebook notebook)
    {
        JamMethod With(int cars) => new(new Road(cars), notebook) { Sigmas = (0.07, 1) };
        var branches = Followed.SelectInParallel(cars => With(cars).Follow(), notebook.Cancellation);
        var folds = JudgeFolds(notebook, [.. Followed.Zip(branches)]);
        var witnessed = Followed.Zip(folds, (cars, fold) => (Cars: cars, fold.Branch, fold.Direct))
            .Where(fold => fold is { Branch.MainFold: not null, Direct: not null } && fold.Cars != new Road().Cars).ToList()
            .SelectInParallel(
                fold => new Witnessed($"cars.n{fold.Cars}.fold.v0", fold.Branch.Audit().V0Of(fold.Branch.MainFold!), fold.Direct!.V0),
                notebook.Cancellation);
        foreach (var fold in witnessed)
            notebook.Record(fold.Name, fold.Measured);

        var work = Costed.SelectInParallel(cars => Work(With(cars)), notebook.Cancellation);
        var costs = Costed.Zip(work, (cars, one) => (Cars: (double)cars, Cost: one.Bursts * one.CarSteps)).ToList();
        var perPoint = Array.ConvertAll(branches, branch => (double)branch.Bursts / branch.Points.Count);
        JudgeCosts(notebook, work);
        notebook.Remark("cars.cost.exponent",
            $"With one reference for a point, as in the paper, Newton's method takes {work.Min(one => one.Bursts)} to "
            + $"{work.Max(one => one.Bursts)} bursts, more for more cars. Our branches renew the reference until it settles, which "
            + $"takes {perPoint[0]:f0} bursts a point at N = {Followed[0]} and {perPoint[^1]:f0} at N = {Followed[^1]}.");
        notebook.Record("car_branches", BranchFamily.Table("cars", Followed, branches));
        notebook.Record("car_costs", new Table(
            Column.Of("cars", costs.Select(one => one.Cars)),
            Column.Of("car_steps", work.Select(one => one.CarSteps)),
            Column.Of("bursts", work.Select(one => (double)one.Bursts))));

        var direct = folds.Select(fold => fold.Direct).OfType<DirectFold>().Select(fold => (fold.V0.Value, fold.Sigma.Value));
        notebook.Record(new Figure(
            Name,
            "The branch for several numbers of cars at one density, and the work of one step of continuation on the stable jam.",
            new Panel(new Axis("v_0"), new Axis("healed σ"),
            [
                .. branches.Zip(Followed, (branch, cars) => new Series($"N = {cars}", branch.InPlane)),
                Marks("direct folds", [.. direct], Marker.Diamond),
            ]),
            new Panel(
                new Axis("N", Logarithmic: true),
                new Axis("steps of single cars", Logarithmic: true),
                new Series("one point", costs, Line.None, Marker.Dot),
                Guide("proportional to N", [.. costs.Select(one => (one.Cars, one.Cars * costs[0].Cost / costs[0].Cars))]))));
        return witnessed;
    }

    // One of the paper's steps: from a simulated jam, which is also the reference, to the equilibrium at the next v0.
    private static (int Bursts, double CarSteps) Work(JamMethod method)
    {
        const double V0 = 0.91, Step = 1e-3, SettlingTimePerCar = 200;
        var (ring, tolerance, cancellation) = (method.Road.RingAt(V0), method.Simulator.Tolerance, method.Notebook.Cancellation);
        var jam = ring.States(TrafficLiftings.SineWave(ring, 0.3), [SettlingTimePerCar * ring.Cars], tolerance, cancellation)[0];
        var (counter, stepper) = (new CountingSimulator(method.Simulator), method.StepperAt(V0 - Step, jam));
        var found = (stepper with { Model = stepper.Model with { Simulator = counter, Tolerance = method.Options.Tolerance } })
            .Equilibrium([ring.Sigma(jam)], JamMethod.Delta);
        using var integrator = new RingIntegrator(ring, jam, tolerance);
        var failure = found.Failure ?? integrator.Advance(method.HealingTime + JamMethod.Delta, cancellation);
        return (counter.Count, failure is null ? integrator.Steps * ring.Cars : double.NaN);
    }
}
