using EquationFree.Continuation;
using EquationFree.Continuation.Curves;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Figure 10: the branch and its Jacobian under five healing times.</summary>
internal static class HealingTimes
{
    private const string Name = "fig10", Table = "healing_branches";

    /// <summary>What "close to the Hopf point" may mean in sigma.</summary>
    private static readonly double[] NearHopf = [0.01, 0.02, 0.03];

    /// <summary>The fold's sigma as sections 6 and 6.2 give it.</summary>
    private const double PrintedFold = 0.125, NearFold = 0.12;

    private static readonly double[] Times = [10, 100, 300, 1000, 2000];
    private static readonly Experiment Experiment = new("healing times", Run, JamBranch.Traced, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("healing.spread", "The branches for t_skip from 10 to 2000 differ very little.", Expectation.AtMost(3e-4),
            "A hundredth of the diagram's width in v0."),
        Claim("healing.folds", "Each of the five shows the fold near sigma = 0.12 by a change of sign in its Jacobian.",
            Expectation.Within(Times.Length, 0),
            "A count of the branches with a fold within 0.01 of it."),
        Claim("healing.jacobian.size", "dF/dsigma is of the order 1e-4.",
            Magnitudes.Of(1e-4), $"{Magnitudes.Reason} The quantity is its greatest size.").Inconclusive(),
        Claim("healing.jacobian.change", "Near the Hopf point, dF/dsigma does not settle as t_skip grows.", Expectation.AtLeast(0.25),
            "Its change from t_skip = 1000 to 2000, as a share of its greatest size there; a settled value would change far less."),
    ];

    /// <param name="notebook">Where the results go.</param>
    /// <param name="branches">One for each healing time.</param>
    /// <param name="direct">The travelling wave's.</param>
    public static void Judge(Notebook notebook, Branch[] branches, DirectBranch direct)
    {
        // No two branches are further apart than the greatest and the least deviation from one curve.
        var deviations = Array.ConvertAll(branches, branch => branch.DeviationFrom(direct));
        notebook.Record("healing.spread", deviations.Select(deviation => deviation.Greatest()).MaxBy(peak => peak.Value)
            .Minus(deviations.Select(deviation => deviation.Least()).MinBy(peak => peak.Value)));
        var found = branches.Count(branch => branch.MainFold is { } fold && Math.Abs(fold.Sigma - NearFold) <= 0.01);
        notebook.Record("healing.folds", Quantity.Exact(found));
        JudgeSlopes(notebook, [.. branches.Select(branch => branch.Points)]);
        notebook.Vary("healing.jacobian.change", NearHopf.Select(sigma =>
        {
            var slopes = Array.ConvertAll(branches, branch => SlopeAt(branch, sigma));
            return new Interpretation($"sigma = {sigma}", slopes[^1].Minus(slopes[^2]).Size().Over(slopes.GreatestSize()));
        }));
    }

    public static void JudgeSlopes(Notebook notebook, IReadOnlyList<IEnumerable<CurvePoint>> branches)
    {
        static Quantity Slope(CurvePoint point) => new(point.Slope, point.Node.Spectrum.Modes[0].Noise / JamMethod.Delta);
        Quantity Steepest(double greatestSigma) => branches.Select(points => points.Where(point => point.Sigma <= greatestSigma))
            .Select(points => new Sampled(points.Select(point => (point.Sigma, Slope(point)))).GreatestSize()).GreatestSize();
        notebook.Vary("healing.jacobian.size",
            [new("the branch below the fold", Steepest(PrintedFold)), new("the whole branch", Steepest(double.PositiveInfinity))]);
        notebook.Remark("healing.jacobian.size", "The paper says this of the region in figure 10b, which our copy lacks.");
    }

    private static Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, Experiment, expectation)
    {
        Source = "Section 6.2, figure 10",
        Figure = Name,
        Table = Table,
        ToleranceReason = reason,
    };

    private static void Run(Notebook notebook)
    {
        var method = new JamMethod(new Road(), notebook) { MaxStep = 0.02 };
        var branches = Times.SelectInParallel(
            time => time == method.HealingTime ? notebook.ResultOf(JamBranch.Traced) : (method with { HealingTime = time }).Follow(),
            notebook.Cancellation);
        Judge(notebook, branches, notebook.ResultOf(Witness.Branch));

        var spurious = branches.Zip(Times).Where(one => one.First.Labelled(PointLabel.Fold).Count > 1).Select(one => one.Second).ToList();
        if (spurious.Count > 0)
        {
            notebook.Remark("healing.jacobian.change",
                $"For t_skip = {string.Join(" and ", spurious)} it even changes sign there, which gives a fold and "
                + "a stable stretch that the full system has only below sigma = 0.0055.");
        }

        notebook.Record(Table, BranchFamily.Table("t_skip", Times, branches));
        Panel Of(Axis x, Axis y, string? title, Func<CurvePoint, (double, double)> at) =>
            new(x, y, [.. branches.Zip(Times, (branch, time) => new Series($"t_skip = {time}", [.. branch.Points.Select(at)]))])
            {
                Title = title,
            };
        Panel Diagram(string? title, (double, double)? v0 = null, (double, double)? sigma = null) =>
            Of(new Axis("v_0") { Range = v0 }, new Axis("healed σ") { Range = sigma }, title, point => (point.V0, point.Sigma));
        Panel Jacobian(string? title, (double, double)? sigma = null, (double, double)? slope = null) =>
            Of(new Axis("healed σ") { Range = sigma }, new Axis("∂F/∂σ") { Range = slope }, title, point => (point.Sigma, point.Slope));
        notebook.Record(new Figure(
            Name,
            "The paper's figure 10. The branch and its Jacobian for five healing times, with the paper's insets as panels of their own.",
            Diagram(null),
            Jacobian(null),
            Diagram("near the fold", (0.8799, 0.8806), (0.09, 0.16)),
            Jacobian("below the fold", (0, 0.14), (-1e-4, 1.5e-4)),
            Diagram("near the Hopf point", (0.8855, 0.8872), (0, 0.04))));
    }

    // Solved for from the points on both sides, so that the difference shows what the lifting's reference leaves in doubt.
    private static Quantity SlopeAt(Branch branch, double sigma)
    {
        double From(Node near) => new CurvePoint(near.Lineariser.Search(Plane.Fixing(0, sigma, size: 2), near.Input, near).Value).Slope;
        var (below, above) = (branch.Points.Last(point => point.Sigma < sigma), branch.Points.First(point => point.Sigma > sigma));
        return Quantity.FromRefinement(From(below.Node), From(above.Node));
    }
}
