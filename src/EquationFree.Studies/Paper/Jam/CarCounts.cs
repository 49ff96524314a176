using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;
using static EquationFree.Studies.Paper.Strokes;
using Fit = MathNet.Numerics.Fit;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The outlook of section 7: the branch for other numbers of cars, and what a burst then costs.</summary>
internal static class CarCounts
{
    private const string Name = "cars";

    private static readonly int[] Followed = [30, 32, 40, 60, 120], Costed = [30, 60, 120, 240, 480, 960];

    public static Experiment<Witnessed[]> Compared { get; } = new("other numbers of cars", Run);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("cars.fold.deviation", "The method carries over to other numbers of cars.", Expectation.AtMost(1e-4),
            $"For the fold's v0. {JamMethod.Agreement}", "car_branches"),
        Claim("cars.cost.exponent", "The cost of a burst is proportional to N.", Expectation.Within(1, 0.1),
            "The exponent of a power law, to a tenth. Cost is counted in steps of single cars, and not timed.", "car_costs"),
    ];

    private static Branch[] Branches(JamMethod method) => Followed.SelectInParallel(
        cars => (method with { Road = method.Road with { Cars = cars, Length = cars }, Sigmas = (0.07, 1) }).Follow(),
        method.Notebook.Cancellation);

    private static Claim Claim(string id, string says, Expectation expectation, string reason, string table) =>
        new(id, says, Compared, expectation) { Source = "Section 7", Figure = Name, Table = table, ToleranceReason = reason };

    private static Witnessed[] Run(Notebook notebook)
    {
        var method = new JamMethod(new Road(), notebook);
        var branches = Branches(method);
        var folds = Followed.Zip(branches).ToList().SelectInParallel(
            one => (Cars: one.First, Found: one.Second.MainFold, Direct: Folds.MainFold(new Road(one.First))), notebook.Cancellation);

        // A fold that only one of the two methods finds leaves the deviation unknown.
        notebook.Record("cars.fold.deviation", folds.Where(fold => fold.Found is not null || fold.Direct is not null)
            .Select(fold => (fold.Found?.SolvedV0 ?? Quantity.Unknown).Minus(fold.Direct?.V0 ?? Quantity.Unknown)).GreatestSize());
        var foldless = folds.Where(fold => fold is { Found: null, Direct: null }).Select(fold => fold.Cars);
        notebook.Remark("cars.fold.deviation", $"Neither method finds a fold for N = {string.Join(", ", foldless)}.");
        var others = folds.Where(fold => fold is { Found: not null, Direct: not null } && fold.Cars != method.Road.Cars).ToList();
        var witnessed = others.SelectInParallel(
            fold => new Witnessed($"cars.n{fold.Cars}.fold.v0", JamMethod.WithErrors(fold.Found!).V0, fold.Direct!.V0),
            notebook.Cancellation);
        foreach (var fold in witnessed)
            notebook.Record(fold.Name, fold.Measured);

        var perPoint = Array.ConvertAll(branches, branch => (double)branch.Bursts / branch.Points.Count);
        var work = Array.ConvertAll(Costed, cars => Work(method, cars));
        var (factor, exponent) = Fit.Power([.. Costed.Select(cars => (double)cars)], work);
        notebook.Remark("cars.cost.exponent",
            $"A point of a branch takes {perPoint[0]:f0} bursts at N = {Followed[0]} and {perPoint[^1]:f0} at N = {Followed[^1]}: "
            + "the gap narrows as N grows, so the lifting's reference takes longer to settle. The paper renews it once a point.");
        notebook.Record(
            "cars.cost.exponent", Quantity.FromRefinement(exponent, Fit.Power([.. Costed[1..].Select(cars => (double)cars)], work[1..]).B));
        notebook.Record("car_branches", BranchFamily.Table("cars", Followed, branches));
        notebook.Record("car_costs", new Table(Column.Of("cars", Costed.Select(cars => (double)cars)), Column.Of("car_steps", work)));

        var direct = folds.Where(fold => fold.Direct is not null).Select(fold => (fold.Direct!.V0.Value, fold.Direct.Sigma.Value));
        notebook.Record(new Figure(
            Name,
            "The branch for several numbers of cars at one density, and the work of one burst on a jam.",
            new Panel(new Axis("v_0"), new Axis("healed σ"),
            [
                .. branches.Zip(Followed, (branch, cars) => new Series($"N = {cars}", branch.InPlane)),
                Marks("direct folds", [.. direct], Marker.Diamond),
            ]),
            new Panel(
                new Axis("N", Logarithmic: true),
                new Axis("steps of single cars", Logarithmic: true),
                new Series("one burst", [.. Costed.Zip(work, (cars, steps) => ((double)cars, steps))], Line.None, Marker.Dot),
                Guide($"power {exponent:f2}", [.. Costed.Select(cars => ((double)cars, factor * Math.Pow(cars, exponent)))]))));
        return witnessed;
    }

    // A jam with sharp fronts, as on the stable branch, so that the integrator meets the same roughness at every N.
    private static double Work(JamMethod method, int cars)
    {
        var ring = new Road(cars).RingAt(0.91);
        var headways = Enumerable.Range(0, cars)
            .Select(n => 1.2 + 0.45 * Math.Tanh(cars / 12.0 * (Math.Sin(2 * Math.PI * n / cars) - 0.6)));
        using var integrator = new RingIntegrator(ring, ring.AtOptimalSpeeds([.. headways]), method.Simulator.Tolerance);
        return integrator.Advance(method.HealingTime + JamMethod.Delta, method.Notebook.Cancellation) is null
            ? integrator.Steps * cars
            : double.NaN;
    }
}
