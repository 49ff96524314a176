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
    private const double NearHopf = 0.02;

    private static readonly double[] Times = [10, 100, 300, 1000, 2000];
    private static readonly Experiment Experiment = new("healing times", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("healing.spread", "The branches for t_skip from 10 to 2000 differ very little.", Expectation.AtMost(3e-4),
            "A hundredth of the diagram's width in v0."),
        Claim("healing.folds", "Each of the five shows the fold near sigma = 0.12 by a change of sign in its Jacobian.",
            Expectation.Within(Times.Length, 0),
            "A count of the branches with a fold within 0.01 of it."),
        Claim("healing.jacobian.size", "Below the fold, dF/dsigma is of the order 1e-4.",
            Expectation.Between(1e-4 / Math.Sqrt(10), 1e-4 * Math.Sqrt(10)),
            "Its greatest value, to half a decade."),
        Claim("healing.jacobian.change", "Near the Hopf point, dF/dsigma does not settle as t_skip grows.", Expectation.AtLeast(0.25),
            "Its change from t_skip = 1000 to 2000 at sigma = 0.02, as a share of its greatest size there; a settled value would change "
                + "far less."),
    ];

    private static Branch[] Branches(JamMethod method) =>
        Times.SelectInParallel(time => (method with { HealingTime = time, MaxStep = 0.02 }).Follow(), method.Notebook.Cancellation);

    private static Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, Experiment, expectation)
    {
        Source = "Section 6.2, figure 10",
        Figure = Name,
        Table = Table,
        ToleranceReason = reason,
    };

    private static void Run(Notebook notebook)
    {
        var (direct, branches) = (notebook.ResultOf(Witness.Branch), Branches(new JamMethod(new Road(), notebook)));

        // No two branches are further apart than the greatest and the least deviation from one curve.
        var deviations = branches.SelectMany(branch => branch.Points).Select(point => point.SolvedV0.Minus(direct.V0(point.Sigma)))
            .ToList();
        notebook.Record(
            "healing.spread", deviations.MaxBy(deviation => deviation.Value).Minus(deviations.MinBy(deviation => deviation.Value)));
        notebook.Record("healing.folds", Quantity.Exact(branches.Count(branch => Math.Abs(branch.MainFold!.Sigma - 0.12) <= 0.01)));
        var steepest = branches.SelectMany(branch => branch.Points).MaxBy(point => point.Slope)!;
        notebook.Record("healing.jacobian.size", new Quantity(steepest.Slope, steepest.Node.Spectrum.Modes[0].Noise / JamMethod.Delta));

        var slopes = Array.ConvertAll(branches, SlopeNearHopf);
        notebook.Record("healing.jacobian.change", ((Quantity[])[slopes[^1].Minus(slopes[^2])]).GreatestSize().Over(slopes.GreatestSize()));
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
    private static Quantity SlopeNearHopf(Branch branch)
    {
        double From(Node near) => new CurvePoint(near.Lineariser.Search(Plane.Fixing(0, NearHopf, size: 2), near.Input, near).Value).Slope;
        var (below, above) = (branch.Points.Last(point => point.Sigma < NearHopf), branch.Points.First(point => point.Sigma > NearHopf));
        return Quantity.FromRefinement(From(below.Node), From(above.Node));
    }
}
