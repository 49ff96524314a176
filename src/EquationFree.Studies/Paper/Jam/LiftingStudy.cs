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

/// <summary>Figure 9: branches under the paper's biased liftings, against a direct downsweep.</summary>
internal static class LiftingStudy
{
    /// <summary>The range of sigma over which the paper compares branches.</summary>
    public const double Lower = 0.125, Upper = 0.25;

    private const string Source = "Section 6.1, figure 9", Name = "fig09";
    private const double SettlingTime = 3e5, StartV0 = 0.897;

    /// <summary>The L2 norm of 1e-4 in v0 over that range.</summary>
    private const double Agreeing = 3.5e-5;

    private static readonly double[] Drawn = [0.95, 0.97, 0.99, 1, 1.02, 1.05], Biases = [.. Drawn.Append(1.005).Append(1.01).Order()];
    private static readonly Experiment Experiment = new("biased liftings", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("lifting.unhealed.error", "The unhealed branches depend visibly on p, as they must, since p scales their sigma.",
            Expectation.AtLeast(10 * Agreeing)).Ours() with { ToleranceReason = "Ten times what counts as agreement." },
        Claim("lifting.best_p", "Of the values tried, p = 1.005 gives the unhealed branch with the least error.",
            Expectation.Printed("1.005")).Inconclusive(),
        Claim("lifting.healed.error", "The healed branches all fit the direct simulation.", Expectation.AtMost(Agreeing))
            with { ToleranceReason = $"{JamMethod.Agreement} This is its L2 norm." },
    ];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="branches">One for each p.</param>
    /// <param name="swept">The direct simulations.</param>
    /// <param name="direct">The travelling wave's branch.</param>
    public static void Judge(Notebook notebook, Branch[] branches, IReadOnlyList<(double V0, double Sigma)> swept, DirectBranch direct)
    {
        // The downsweep's own distance from the travelling wave shows what settling and interpolation leave in doubt.
        var simulated = new Sampled(swept.Select(point => (point.Sigma, point.V0)));
        var doubt = 2 * Distance(simulated.At, sigma => direct.V0(sigma).Value);
        Quantity Error(Branch branch, Func<CurvePoint, double> sigma) => new(
            Distance(new Sampled(branch.Points.Select(point => (sigma(point), point.V0))).At, simulated.At),
            doubt + branch.Points.Max(point => point.SolvedV0.Error) * Math.Sqrt(Upper - Lower));
        var unhealed = Array.ConvertAll(branches, branch => Error(branch, point => point.Lifted[0]));
        var healed = Array.ConvertAll(branches, branch => Error(branch, point => point.Sigma));

        // The error bar of the best p reaches to every other whose error might be less.
        var least = Array.IndexOf(unhealed, unhealed.MinBy(error => error.Value));
        var tied = Biases.Where((_, k) => unhealed[k].Minus(unhealed[least]) is var excess && excess.Value <= excess.Error).ToList();
        notebook.Record("lifting.unhealed.error", unhealed.GreatestSize());
        notebook.Record("lifting.healed.error", healed.GreatestSize());
        notebook.Record("lifting.best_p", new Quantity(Biases[least], tied.Max(bias => Math.Abs(bias - Biases[least]))));
        notebook.Remark("lifting.best_p", $"Our table is least at p = {Biases[least]} too. But the errors at {string.Join(" and ", tied)} "
            + "agree within their error bars, and the text does not list the values that were tried. No conclusion rests on it.");
        notebook.Record("lifting_errors", new Table(
            Column.Of("p", Biases), Column.Of("unhealed", unhealed.Select(error => error.Value)),
            Column.Of("healed", healed.Select(error => error.Value))));
        notebook.Record(Draw(branches, swept, unhealed, healed));
    }

    private static Claim Claim(string id, string says, Expectation expectation) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Name, Table = "lifting_errors" };

    private static double Distance(Func<double, double> one, Func<double, double> other) =>
        Math.Sqrt(MathNet.Numerics.Integrate.GaussLegendre(sigma => Math.Pow(one(sigma) - other(sigma), 2), Lower, Upper, 64));

    private static void Run(Notebook notebook)
    {
        // The branches reach a little beyond the range of comparison.
        var method = new JamMethod(new Road(), notebook) { Sigmas = (0.08, 1) };
        var branches = Biases.SelectInParallel(bias => (method with { Bias = bias }).Follow(StartV0), notebook.Cancellation);
        var swept = Downsweep(method);
        Judge(notebook, branches, swept, notebook.ResultOf(Witness.Branch));
        notebook.Record("lifting_branches", BranchFamily.Table("p", Biases, branches));
        notebook.Record("downsweep",
            new Table(Column.Of("v0", swept.Select(point => point.V0)), Column.Of("sigma", swept.Select(point => point.Sigma))));
    }

    private static Figure Draw(Branch[] branches, IReadOnlyList<(double, double)> swept, Quantity[] unhealed, Quantity[] healed)
    {
        Panel Diagram(string label, Func<CurvePoint, double> sigma) => new(
            new Axis("v_0"),
            new Axis(label),
            [
                .. Drawn.Select(p =>
                    new Series($"p = {p}", [.. branches[Array.IndexOf(Biases, p)].Points.Select(point => (point.V0, sigma(point)))])),
                Marks("downsweep", swept, Marker.Dot),
            ]);
        Series Errors(string label, Quantity[] errors, Marker marker) =>
            new(label, [.. Biases.Zip(errors, (p, error) => (p, 1e5 * error.Value))], Line.None, marker)
            {
                Errors = [.. errors.Select(error => 1e5 * error.Error)],
            };
        Panel ByBias(Axis p, Axis error) =>
            new(p, error, Errors("unhealed", unhealed, Marker.Dot), Errors("healed", healed, Marker.Square));
        var (bias, distance) = (new Axis("p"), new Axis("L2 error × 1e5"));
        return new Figure(
            Name,
            "The paper's figure 9. (a, b) Branches under liftings with a bias p, before and after healing; the healed ones lie on top of "
            + $"one another. (c) Their L2 distance in v0 from a direct downsweep, for sigma from {Lower} to {Upper}. (d) Its foot: the "
            + "least unhealed error is at p = 1.005, as in the paper, but within the error bar of that at 1.01.",
            Diagram("unhealed σ", point => point.Lifted[0]),
            Diagram("healed σ", point => point.Sigma),
            ByBias(bias, distance with { Logarithmic = true }),
            ByBias(bias with { Range = (0.997, 1.013) }, distance with { Range = (0, 7) }));
    }

    // Long simulations at ever lower v0, each from the end of the last. The steps shrink toward the fold, where sigma changes fastest.
    private static List<(double V0, double Sigma)> Downsweep(JamMethod method)
    {
        var (points, state) = (new List<(double, double)>(), TrafficLiftings.SineWave(method.Road.RingAt(StartV0), Upper));
        foreach (var v0 in Curves.Grid(1, 0, 10).Select(share => 0.87997 + 0.0135 * share * share))
        {
            var ring = method.Road.RingAt(v0);
            state = ring.States(state, [SettlingTime], method.Simulator.Tolerance, method.Notebook.Cancellation)[0];
            points.Add((v0, ring.Sigma(state)));
        }

        return points;
    }
}
