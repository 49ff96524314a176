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

/// <summary>Figure 9: branches under the paper's biased liftings, against a direct downsweep.</summary>
internal static class LiftingStudy
{
    /// <summary>The range of sigma over which the paper compares branches.</summary>
    public const double Lower = 0.125, Upper = 0.25;

    private const string Source = "Section 6.1, figure 9", Name = "fig09";
    private const double SettlingTime = 3e5, StartV0 = 0.897;

    private static readonly double[] Drawn = [0.95, 0.97, 0.99, 1, 1.02, 1.05], Biases = [.. Drawn.Append(1.005).Append(1.01).Order()];
    private static readonly Experiment Experiment = new("biased liftings", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("lifting.unhealed.error", "The unhealed branches depend visibly on p.",
            Expectation.AtLeast(1e-4 * Math.Sqrt(Upper - Lower) * 10))
            with { ToleranceReason = "The L2 norm of 1e-3 in v0, ten times what counts as agreement." },
        Claim("lifting.best_p", "The unhealed branches' error is least at p = 1.005.", Expectation.Printed("1.005"))
            with { ExpectedVerdict = Verdict.Refuted },
        Claim("lifting.healed.error", "The healed branches all fit the direct simulation.",
            Expectation.AtMost(1e-4 * Math.Sqrt(Upper - Lower)))
            with { ToleranceReason = $"{JamMethod.Agreement} This is its L2 norm." },
    ];

    /// <summary>Branches under each p, for sigma a little beyond the range of comparison.</summary>
    private static Branch[] Branches(JamMethod method) => Biases.SelectInParallel(
        bias => (method with { Bias = bias, Sigmas = (0.08, 1) }).Follow(StartV0), method.Notebook.Cancellation);

    private static Claim Claim(string id, string says, Expectation expectation) =>
        new(id, says, Experiment, expectation) { Source = Source, Figure = Name, Table = "lifting_errors" };

    private static double Distance(Func<double, double> one, Func<double, double> other) =>
        Math.Sqrt(MathNet.Numerics.Integrate.GaussLegendre(sigma => Math.Pow(one(sigma) - other(sigma), 2), Lower, Upper, 64));

    private static void Run(Notebook notebook)
    {
        var (direct, method) = (notebook.ResultOf(Witness.Branch), new JamMethod(new Road(), notebook));
        var (branches, swept) = (Branches(method), Downsweep(method));
        var simulated = JamCurves.Spline(swept.Select(point => (point.Sigma, point.V0)));

        // The downsweep's own distance from the travelling wave shows what settling and interpolation leave in doubt.
        var doubt = 2 * Distance(simulated, sigma => direct.V0(sigma).Value);
        Quantity Error(Branch branch, Func<CurvePoint, double> sigma) => new(
            Distance(JamCurves.Spline(branch.Points.Select(point => (sigma(point), point.V0))), simulated),
            doubt + branch.Points.Max(point => point.SolvedV0.Error) * Math.Sqrt(Upper - Lower));
        var unhealed = Array.ConvertAll(branches, branch => Error(branch, point => point.Lifted[0]));
        var healed = Array.ConvertAll(branches, branch => Error(branch, point => point.Sigma));

        // The squared error is nearly a parabola in p. A parabola through the next points out shows how nearly.
        var least = Math.Clamp(Array.IndexOf(unhealed, unhealed.MinBy(error => error.Value)), 2, Biases.Length - 3);
        double Vertex(int reach) => Fit.Polynomial(
            [.. new[] { -reach, 0, reach }.Select(k => Biases[least + k] - 1)],
            [.. new[] { -reach, 0, reach }.Select(k => Math.Pow(unhealed[least + k].Value, 2))], 2)
            is [_, var linear, var square] ? 1 - linear / (2 * square) : double.NaN;
        var best = Quantity.FromRefinement(Vertex(1), Vertex(2));
        best = best with { Error = best.Error + unhealed[0].Error * (best.Value - Biases[0]) / unhealed[0].Value };

        notebook.Record("lifting.unhealed.error", unhealed.GreatestSize());
        notebook.Record("lifting.healed.error", healed.GreatestSize());
        notebook.Record("lifting.best_p", best);
        notebook.Remark(
            "lifting.best_p", $"It is least at p = {best.Value:f4}. The paper does not list the values of p that it tried, and 1.005 may "
            + "well be the best of them. No conclusion rests on the value.");
        notebook.Record("lifting_errors", new Table(
            Column.Of("p", Biases), Column.Of("unhealed", unhealed.Select(error => error.Value)),
            Column.Of("healed", healed.Select(error => error.Value))));
        notebook.Record("lifting_branches", BranchFamily.Table("p", Biases, branches));
        notebook.Record("downsweep",
            new Table(Column.Of("v0", swept.Select(point => point.V0)), Column.Of("sigma", swept.Select(point => point.Sigma))));

        Panel Diagram(string label, Func<CurvePoint, double> sigma) => new(
            new Axis("v_0"),
            new Axis(label),
            [
                .. Drawn.Select(bias =>
                    new Series($"p = {bias}", [.. branches[Array.IndexOf(Biases, bias)].Points.Select(point => (point.V0, sigma(point)))])),
                Marks("downsweep", swept, Marker.Dot),
            ]);
        Series Errors(string label, Quantity[] errors, Marker marker) =>
            new(label, [.. Biases.Zip(errors, (p, error) => (p, error.Value))], Line.Solid, marker);
        notebook.Record(new Figure(
            Name,
            "The paper's figure 9. Branches under liftings with a bias p, before and after healing, and their L2 distance in v0 from a "
            + $"direct downsweep, for sigma from {Lower} to {Upper}. The healed branches lie on top of one another.",
            Diagram("unhealed σ", point => point.Lifted[0]),
            Diagram("healed σ", point => point.Sigma),
            new Panel(new Axis("p"), new Axis("L2 error", Logarithmic: true), Errors("unhealed", unhealed, Marker.Dot),
                Errors("healed", healed, Marker.Square))));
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
