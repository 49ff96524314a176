using EquationFree.Auditing;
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

    public static Experiment<BranchAudit> Audited { get; } =
        new("audit of the jam branch", notebook => notebook.ResultOf(Traced).Audit(JamMethod.AuditOptions), Traced);

    /// <summary>Yields the equation-free values that have an independent one.</summary>
    public static Experiment<Witnessed[]> Judged { get; } = new(
        "accuracy of the jam branch",
        notebook => Judge(notebook, notebook.ResultOf(Audited), notebook.ResultOf(Witness.Branch)),
        Audited,
        Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("branch.deviation", "The equation-free branch agrees with direct continuation of the full system.", Expectation.AtMost(1e-4),
            JamMethod.Agreement),
        Claim("branch.least_sigma", "The branch is followed round the fold and down to the limit that we set, near uniform flow.",
            Expectation.AtMost(0.01), "A thirtieth of the largest jam.").Ours() with { Experiment = Traced, Figure = null },
        Claim("branch.wrong_stability", "The stability changes at the fold: from sigma = 0.03 up, jams are stable above it only.",
            Expectation.Within(0, 0), "A count of points. Below sigma = 0.03, see direct.small_jam.exponent."),
        Claim("fold.v0", "The method finds a fold at about v0 = 0.88.", Expectation.Printed("0.88"),
            "Half a unit of the last digit, since a whole one would take in the Hopf point."),
        Claim("fold.sigma", "The method finds the fold at about sigma = 0.125.", Expectation.Approximately("0.125")).Refuted(),
        Claim("fold.v0.deviation", "In v0, the method's fold is that of the full system.", Expectation.Within(0, 1e-4),
            JamMethod.Agreement).Ours(),
        Claim("fold.sigma.deviation", "In sigma, the method's fold is that of the full system.", Expectation.Within(0, 1e-3),
            "One unit of the paper's last digit.").Ours(),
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

    public static Witnessed[] Judge(Notebook notebook, BranchAudit audit, DirectBranch direct)
    {
        var branch = audit.Branch;
        var (fold, requested) = (branch.MainFold!, branch.Labelled(PointLabel.Requested));
        var (_, directFold, smallFold) = Witness.BothFolds(direct.Waves[0].Road);
        Witnessed[] named =
        [
            new("fold.v0", audit.V0Of(fold), directFold.V0),
            new("fold.sigma", audit.SigmaOf(fold), directFold.Sigma),
            new("branch.unstable.sigma", audit.SigmaOf(requested[0]), direct.UnstableSigma(StudiedV0)),
            new("branch.stable.sigma", audit.SigmaOf(requested[1]), direct.StableSigma(StudiedV0)),
            new("branch.large.sigma", audit.SigmaOf(requested[2]), direct.StableSigma(requested[2].V0)),
            new("branch.least.v0", audit.V0Of(branch.Points[0]), direct.V0(branch.Points[0].Sigma)),
            new("branch.stable.growth_rate", audit.GrowthRateOf(requested[1]),
                Witness.StableOrbit(direct, StudiedV0).Measure(spectrum => spectrum.Slow)),
        ];
        foreach (var value in named)
            notebook.Record(value.Name, value.Measured);

        var wrong = branch.Points.Count(point =>
            point.Sigma >= ResolvedSigma && point.Label != PointLabel.Fold && point.IsStable != point.Sigma > directFold.Sigma.Value);
        notebook.Record("branch.deviation", branch.DeviationFrom(direct).GreatestSize());
        notebook.Record("branch.wrong_stability", Quantity.Exact(wrong));
        notebook.Record("fold.v0.deviation", fold.SolvedV0.Minus(directFold.V0));
        notebook.Record("fold.sigma.deviation", new Quantity(fold.Sigma, fold.Node.Uncertainty[0]).Minus(directFold.Sigma));
        notebook.Remark(
            "fold.sigma", $"The method puts it at {fold.Sigma:f4}, as the full system does. The printed value is a little high, section "
            + "6.2 says 0.12, and no conclusion of the paper rests on it.");
        if (!audit.Passed)
        {
            notebook.Remark("branch.wrong_stability", "Nearer to the Hopf point, the stability depends on the healing time, as the paper "
                + "says of figure 10. A study's audit would fail the branch there.");
        }

        // The audit gives a point with no label the error of its sigma at its own v0.
        var plain = branch.Points.Where(point => point.Label == PointLabel.None).Select(point => new Witnessed(
            $"sigma at v0 = {point.V0:f6}",
            audit.SigmaOf(point),
            point.Sigma > fold.Sigma
                ? direct.SigmaBetween(point.V0, directFold.Sigma.Value, direct.Waves[^1].Sigma)
                : direct.SigmaBetween(point.V0, smallFold.Sigma.Value, directFold.Sigma.Value))).ToList();
        notebook.Record(Draw(branch, direct, plain));
        return [.. named, .. plain];
    }

    private static Figure Draw(Branch branch, DirectBranch direct, List<Witnessed> plain) => new(
        Accuracy,
        "(a) The equation-free branch less the travelling wave's. (b) The error of each point's sigma at its own v0, and the error bar "
            + "that the audit gives it without knowing the travelling wave.",
        new Panel(
            new Axis("σ"),
            new Axis("error in v_0"),
            new Series(null, [.. branch.Points.Select(point => (point.Sigma, point.V0 - direct.V0(point.Sigma).Value))])),
        new Panel(
            new Axis("σ"),
            new Axis("error in σ", Logarithmic: true),
            new Series("true", [.. plain.Select(value => (value.Measured.Value, Math.Abs(value.Deviation)))], Line.None, Marker.Dot),
            new Series("the audit's", [.. plain.Select(value => (value.Measured.Value, value.Measured.Error))])));

    private static Claim Claim(string id, string says, Expectation expectation, string? reason = null) =>
        new(id, says, Judged, expectation) { Source = Source, Figure = Accuracy, Table = Name, ToleranceReason = reason };
}
