using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>What figure 9 does not test, and the same test with liftings that really differ.</summary>
internal static class OtherLiftings
{
    private const string Name = "other_liftings";

    private static readonly (string Lifting, double HealingTime)[] Variants =
        [(TrafficLiftings.UniformSpeed, 300), (TrafficLiftings.UniformSpeed, 2000), (TrafficLiftings.Sine, 300),
            (TrafficLiftings.Sine, 2000)];

    private static readonly Experiment Experiment = new("other liftings", Run, JamBranch.Traced, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("lifting.difference", "The lifting with bias p of sigma is the plain lifting of p sigma, so p only relabels its states.",
            Expectation.AtMost(1e-8), "The greatest difference between the two states, against the tolerance of the paper's solver."),
        Claim("lifting.healing.gain", "Healing for t_skip = 300 reduces the error of the paper's own lifting.", Expectation.AtLeast(2),
            "The ratio of the errors at t_skip = 0 and 300; a reduction should at least halve it."),
        Claim("lifting.uniform_speed.deviation", "The branch is the same if all cars start at one speed.", Expectation.AtMost(1e-4),
            JamMethod.Agreement),
        Claim("lifting.sine.deviation", "The branch is the same if the headways start as a sine wave, far from any jam.",
            Expectation.AtMost(1e-4), JamMethod.Agreement).Control(),
        Claim("lifting.sine.gain", "Longer healing reduces what that poor lifting does.", Expectation.AtLeast(2),
            "The ratio of the errors at t_skip = 300 and 2000; a reduction should at least halve it."),
    ];

    private static Branch[] Branches(JamMethod method) => Variants.SelectInParallel(
        variant => Follow(method with { Lifting = variant.Lifting, HealingTime = variant.HealingTime }), method.Notebook.Cancellation);

    // A little beyond the range of comparison.
    private static Branch Follow(JamMethod method) => (method with { Sigmas = (0.11, 1) }).Follow(0.897);

    private static Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, Experiment, expectation)
    {
        Kind = ClaimKind.Check,
        Source = "Sections 6.1 and 7, figure 9",
        Figure = Name,
        Table = Name,
        ToleranceReason = reason,
    };

    private static void Run(Notebook notebook)
    {
        var (direct, method) = (notebook.ResultOf(Witness.Branch), new JamMethod(new Road(), notebook));
        var (branches, labels) =
            (Branches(method), Variants.Select(variant => $"{variant.Lifting}, t_skip = {variant.HealingTime}").ToList());
        Quantity Deviation(CurvePoint point) => point.SolvedV0.Minus(direct.V0(point.Sigma));
        Quantity Worst(Branch branch) => branch.DeviationFrom(direct).GreatestSize((LiftingStudy.Lower, LiftingStudy.Upper));
        var worst = Array.ConvertAll(branches, Worst);
        var (unhealed, healed) = (Worst(Follow(method with { HealingTime = 0 })), Worst(notebook.ResultOf(JamBranch.Traced)));

        double[] Lifted(double bias, double sigma) => (double[])(method with { Bias = bias })
            .StepperAt(JamBranch.StudiedV0, branches[0].Points[^1].State).Model.Run([sigma], 0).Value.State!;
        var difference = Lifted(0.95, 0.2).Zip(Lifted(1, 0.95 * 0.2), (biased, plain) => Math.Abs(biased - plain)).Max();

        notebook.Record("lifting.difference", new Quantity(difference, 1e-15));
        notebook.Record("lifting.healing.gain", unhealed.Over(healed));
        notebook.Record("lifting.uniform_speed.deviation", worst[0]);
        notebook.Record("lifting.sine.deviation", worst[2]);
        notebook.Record("lifting.sine.gain", worst[2].Over(worst[3]));
        notebook.Remark(
            "lifting.difference", "So the healed branches of figure 9b coincide by construction. The figure rightly shows that unhealed "
            + "values mislead, and their fit to the direct simulation does need the healing.");
        notebook.Remark(
            "lifting.sine.deviation", "The paper asks for a lifting near the solution, and this is none. It shows that the comparison can "
            + "fail: the spectral gap is too small for the paper's healing time to mend a wrong profile.");
        notebook.Record(new Finding(
            "Our remark: figure 9 varies the lifting less than it seems to",
            "Its parameter p only relabels the sigma axis, so the healed branches would coincide at any healing time. That they are also "
            + $"right is healing's work: it cuts their error in v0 from {unhealed.Value:0.0e0} to {healed.Value:0.0e0}. A lifting that "
            + $"really differs, with all cars at one speed, bears the paper out, to {worst[0].Value:0e0}. A sine wave is off by "
            + $"{worst[2].Value:0e0}, but the paper asks for a lifting near the solution."));

        notebook.Record(Name, BranchFamily.Table("lifting", labels, branches));
        var truth = Guide("direct", [.. Curves.Grid(0.11, 0.27, 32).Select(sigma => (direct.V0(sigma).Value, sigma))]);
        notebook.Record(new Figure(
            Name,
            "Branches under two liftings that are not in the paper, and their distance from the travelling wave.",
            new Panel(new Axis("v_0"), new Axis("healed σ"),
                [.. branches.Zip(labels, (branch, label) => new Series(label, branch.InPlane)), truth]),
            new Panel(new Axis("healed σ"), new Axis("error in v_0", Logarithmic: true), [.. branches.Zip(labels, (branch, label) =>
                new Series(label, [.. branch.Points.Select(point => (point.Sigma, Math.Abs(Deviation(point).Value)))], Line.Solid,
                    Marker.Dot))])));
    }
}
