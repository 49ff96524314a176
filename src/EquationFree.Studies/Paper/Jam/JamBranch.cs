using EquationFree.Continuation;
using EquationFree.Studies.Coarse;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The jam branch of figure 8 by the paper's method, judged against the travelling wave.</summary>
internal static class JamBranch
{
    /// <summary>The v0 of the paper's backward trajectory and error studies.</summary>
    public const double StudiedV0 = 0.884;

    private const string Source = "Section 6, figure 8", Name = "branch", Accuracy = "branch_accuracy";

    // Below this sigma the slow exponent is under a seventh of the next, too small for a burst of the paper's length to tell its sign.
    private const double ResolvedSigma = 0.03;

    public static Experiment<Branch> Traced { get; } =
        new("jam branch", notebook => Trace(new JamMethod(new Road(), notebook) { MaxStep = 0.01 }));

    /// <summary>Yields the equation-free values that have an independent one.</summary>
    public static Experiment<Witnessed[]> Judged { get; } = new(
        "accuracy of the jam branch",
        notebook => Judge(notebook, notebook.ResultOf(Traced), notebook.ResultOf(Witness.Branch)),
        Traced,
        Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("branch.deviation", "The equation-free branch agrees with direct continuation of the full system.", Expectation.AtMost(1e-4),
            JamMethod.Agreement),
        Claim("branch.least_sigma", "The branch can be followed round the fold and down to nearly uniform flow.", Expectation.AtMost(0.01),
            "A thirtieth of the largest jam.")
            with { Experiment = Traced, Figure = null },
        Claim("branch.wrong_stability", "From sigma = 0.03 up, the jam is stable above the fold and unstable below.",
            Expectation.Within(0, 0),
            "A count of points."),
        Claim("fold.v0", "The method finds a fold at about v0 = 0.88.", Expectation.Approximately("0.88")),
        Claim("fold.sigma", "The method finds the fold at about sigma = 0.125.", Expectation.Approximately("0.125"))
            with { ExpectedVerdict = Verdict.Refuted },
        Claim("fold.v0.deviation", "In v0, the method's fold is that of the full system.", Expectation.Within(0, 1e-4),
            JamMethod.Agreement),
        Claim("fold.sigma.deviation", "In sigma, the method's fold is that of the full system.", Expectation.Within(0, 1e-3),
            "One unit of the paper's last digit."),
    ];

    public static Branch Trace(JamMethod method)
    {
        var (branch, notebook) = (method.Follow(at: [StudiedV0, 0.9]), method.Notebook);
        var growth = Column.Of("growth_rate", branch.Points.Select(point => point.GrowthRate));
        var lifted = Column.Of("unhealed_sigma", branch.Points.Select(point => point.Lifted[0]));
        notebook.Record(Name, new Table([.. Diagram.Table(branch.Points, ["sigma"], ["v0"]).Columns, growth, lifted]));
        notebook.Record("branch.least_sigma", Quantity.Exact(branch.Points.Min(point => point.Sigma)));
        notebook.Setting("traffic: t_skip, delta", $"{method.HealingTime}, {JamMethod.Delta}");
        notebook.Setting(
            "traffic: N, L, h, 1/tau", $"{method.Road.Cars}, {method.Road.Length}, {method.Road.SafetyDistance}, {method.Road.InverseTau}");
        notebook.Setting("traffic: integrator's tolerance", method.Simulator.Tolerance);
        notebook.Setting("jam branch: points, bursts", $"{branch.Points.Count}, {branch.Bursts}");
        return branch;
    }

    public static Witnessed[] Judge(Notebook notebook, Branch branch, DirectBranch direct)
    {
        var (fold, directFold, requested) =
            (branch.MainFold!, Folds.MainFold(direct.Waves[0].Road)!, branch.Labelled(PointLabel.Requested));
        var sample = Enumerable.Range(1, 8).Select(k => branch.Points.MinBy(point => Math.Abs(point.Sigma - 0.04 * k + 0.02))!).ToList();
        var measured = ((List<CurvePoint>)[fold, .. requested, .. sample]).SelectInParallel(JamMethod.WithErrors, notebook.Cancellation);
        Witnessed[] named =
        [
            new("fold.v0", measured[0].V0, directFold.V0),
            new("fold.sigma", measured[0].Sigma, directFold.Sigma),
            new("branch.unstable.sigma", measured[1].Sigma, direct.UnstableSigma(StudiedV0)),
            new("branch.stable.sigma", measured[2].Sigma, direct.StableSigma(StudiedV0)),
            new("branch.large.sigma", measured[3].Sigma, direct.StableSigma(requested[2].V0)),
        ];
        foreach (var value in named)
            notebook.Record(value.Name, value.Measured);

        var deviations = branch.Points.Select(point => point.SolvedV0.Minus(direct.V0(point.Sigma))).ToList();
        var wrong = branch.Points.Count(point =>
            point.Sigma >= ResolvedSigma && point.Label != PointLabel.Fold && point.IsStable != point.Sigma > directFold.Sigma.Value);
        notebook.Record("branch.deviation", deviations.GreatestSize());
        notebook.Record("branch.wrong_stability", Quantity.Exact(wrong));
        notebook.Record("fold.v0.deviation", fold.SolvedV0.Minus(directFold.V0));
        notebook.Record("fold.sigma.deviation", new Quantity(fold.Sigma, fold.Node.Uncertainty[0]).Minus(directFold.Sigma));
        notebook.Remark(
            "fold.sigma", $"The method itself puts it at {fold.Sigma:f4}, as the full system does. The printed value is a little high, and "
            + "no conclusion of the paper rests on it.");

        // A sample point's error is across the curve, so its sigma adds to that of v0 by the curve's slope.
        var across = sample.Zip(measured.Skip(named.Length - 1), (point, with) => new Witnessed(
            $"v0 at sigma = {point.Sigma:f2}",
            with.V0 with { Error = with.V0.Error + with.Sigma.Error * Math.Abs(point.Node.Tangent[1] / point.Node.Tangent[0]) },
            direct.V0(point.Sigma))).ToList();
        notebook.Record(new Figure(
            Accuracy,
            "The equation-free branch less the travelling wave's, with the error bars that the method states for itself at a sample of "
                + "points.",
            new Panel(
                new Axis("σ"),
                new Axis("error in v_0"),
                new Series(
                    "equation-free less direct", [.. branch.Points.Zip(deviations, (point, deviation) => (point.Sigma, deviation.Value))]),
                new Series(
                    "stated error", [.. sample.Zip(across, (point, value) => (point.Sigma, value.Deviation))], Line.None, Marker.Circle)
                {
                    Errors = [.. across.Select(value => value.Measured.Error)],
                })));
        return [.. named, .. across];
    }

    private static Claim Claim(string id, string says, Expectation expectation, string? reason = null) =>
        new(id, says, Judged, expectation) { Source = Source, Figure = Accuracy, Table = Name, ToleranceReason = reason };
}
