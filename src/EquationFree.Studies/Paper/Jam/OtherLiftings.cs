using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using static EquationFree.Studies.Paper.Strokes;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>Why the test of figure 9 cannot fail, and the same test with liftings that really differ.</summary>
internal static class OtherLiftings
{
    private const string Name = "other_liftings";

    private static readonly (string Lifting, double HealingTime)[] Variants =
        [(TrafficLiftings.UniformSpeed, 300), (TrafficLiftings.UniformSpeed, 2000), (TrafficLiftings.Sine, 300),
            (TrafficLiftings.Sine, 2000)];

    private static readonly Experiment Experiment = new("other liftings", Run, Witness.Branch);

    public static IReadOnlyList<Claim> Claims =>
    [
        Claim("lifting.difference", "Varying p varies the lifting: its states are not just those of p = 1 under other names.",
            Expectation.AtLeast(1e-8),
            "The tolerance of the paper's solver.") with { ExpectedVerdict = Verdict.Refuted },
        Claim("lifting.uniform_speed.deviation", "The branch does not depend on the lifting: not if all cars start at one speed.",
            Expectation.AtMost(1e-4),
            JamMethod.Agreement),
        Claim("lifting.sine.deviation", "The branch does not depend on the lifting: not if the headways start as a sine wave.",
            Expectation.AtMost(1e-4),
            JamMethod.Agreement) with { ExpectedVerdict = Verdict.Refuted },
        Claim("lifting.sine.gain", "Longer healing reduces what a poor lifting does.", Expectation.AtLeast(2),
            "The ratio of the errors at t_skip = 300 and 2000; a reduction should at least halve it."),
    ];

    private static Branch[] Branches(JamMethod method) => Variants.SelectInParallel(
        variant => (method with { Lifting = variant.Lifting, HealingTime = variant.HealingTime, Sigmas = (0.11, 1) }).Follow(0.897),
        method.Notebook.Cancellation);

    private static Claim Claim(string id, string says, Expectation expectation, string reason) => new(id, says, Experiment, expectation)
    {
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
        var worst = Array.ConvertAll(branches, branch =>
            branch.Points.Where(point => point.Sigma is >= LiftingStudy.Lower and <= LiftingStudy.Upper).Select(Deviation).GreatestSize());

        double[] Lifted(double bias, double sigma) => (double[])(method with { Bias = bias })
            .StepperAt(JamBranch.StudiedV0, branches[0].Points[^1].State).Model.Run([sigma], 0).Value.State!;
        var difference = Lifted(0.95, 0.2).Zip(Lifted(1, 0.95 * 0.2), (biased, plain) => Math.Abs(biased - plain)).Max();

        notebook.Record("lifting.difference", new Quantity(difference, 1e-15));
        notebook.Record("lifting.uniform_speed.deviation", worst[0]);
        notebook.Record("lifting.sine.deviation", worst[2]);
        notebook.Record("lifting.sine.gain", worst[2].Over(worst[3]));
        notebook.Remark(
            "lifting.difference", "The lifting with bias p of sigma is the plain lifting of p sigma. So the healed branches coincide by "
            + "construction, and would at any healing time. The figure rightly shows that unhealed values mislead; it does not test the "
            + "theorem.");
        notebook.Remark(
            "lifting.sine.deviation", "The spectral gap is too small for the paper's healing time to mend a wrong profile. The theorem "
            + "is not at fault, and the paper's own results stand, since its lifting renews the profile as it goes.");
        notebook.Record(new Finding(
            "The paper's test of the lifting cannot fail",
            "Its parameter p only relabels the sigma axis, so figure 9b would look the same with no healing at all. Liftings that really "
            + $"differ give a mixed picture at t_skip = 300: with all cars at one speed the branch is right to {worst[0].Value:0e0} in v0, "
            + $"but from a sine wave it is off by {worst[2].Value:0e0}, and still by {worst[3].Value:0e0} at t_skip = 2000. Healing mends "
            + "the speeds quickly and the jam's shape only slowly. The paper's diagram is right because its lifting takes that shape from "
            + "the last simulation."));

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
