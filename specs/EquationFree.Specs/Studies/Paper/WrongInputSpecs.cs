using System.Numerics;
using EquationFree.Auditing;
using EquationFree.Bursts;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Simulators.SlowFast;
using EquationFree.Specs.Studies.Paper.Method;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Studies.Paper.Jam;
using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using static EquationFree.Specs.Studies.Paper.PaperRun;

namespace EquationFree.Specs.Studies.Paper;

/// <summary>Each of the paper's statements is measured on a model or an input for which it is false, and must then be refuted.</summary>
[Parallelizable(ParallelScope.All)]
public class WrongInputSpecs
{
    private static readonly Dictionary<string, (string Ids, Action<Notebook> Measure)> Wrong = new()
    {
        ["half the healing"] = ("theorem.random_systems", notebook =>
            TheoremClaims.MeasureFamily(notebook, 4, run => run with { Step = WrongSchemes.Healing(time => time / 2) })),
        ["derivatives with half the healing"] = ("theorem.first_derivative", notebook =>
            TheoremClaims.MeasureDerivatives(notebook, ErrorDecay.Example with
            {
                Differentiate = (stepper, x, delta) => (stepper with { HealingTime = stepper.HealingTime / 2 }).Derivatives(x, delta).Value,
            })),
        ["a bound with twice the rate"] = ("theorem.uniform", notebook =>
            TheoremClaims.MeasureUniformity(notebook, new Uniformity(ErrorDecay.Example.System.Recipe, rate: 2))),
        ["equilibria without healing"] = ("theorem.equilibrium theorem.multipliers", notebook =>
            TheoremClaims.MeasureCorollaries(notebook, Unhealed with { Multipliers = WrongSchemes.ExplicitMultipliers })),
        ["steps without healing"] = ("method.lifting.steps", notebook => LiftingClaims.Measure(notebook, Unhealed)),
        ["the implicit scheme's errors"] = ("method.explicit.no_convergence", notebook =>
            DavisSkodjeClaims.MeasureDecay(notebook, ErrorDecay.Example.Step)),
        ["the implicit scheme's fixed point"] = ("method.explicit.false_fixed_point", notebook =>
            DavisSkodjeClaims.MeasureFixedPoint(notebook, ErrorDecay.Example.Step)),
        ["a lifting that is not consistent"] = ("method.explicit.consistent", notebook =>
            DavisSkodjeClaims.MeasureConsistency(notebook, DavisSkodjeClaims.InvertedLifting)),
        ["Euler's scheme with too small a slope"] = ("method.projective.order method.projective.backward method.projective.long_steps",
            notebook => ProjectiveClaims.Measure(notebook, ProjectiveScheme.Euler with { SlopeWeights = [-0.5, 0.5] })),
        ["another fast rate"] = ("method.matching", notebook => MatchingClaims.MeasureMatching(notebook, substrate: 0.5)),
        ["constrained runs"] = ("method.matching.all_orders", notebook =>
            MatchingClaims.MeasureAllOrders(notebook, epsilon => MatchingClaims.AfterConstrainedRuns(epsilon, 1))),
        ["singular values before healing"] = ("method.diagnostics.fibre method.diagnostics.surplus", notebook =>
            DiagnosticClaims.MeasureSingularValues(notebook, healingTime: 0)),
        ["a surplus variable with little healing"] = ("method.diagnostics.surplus_equilibrium", notebook =>
            DiagnosticClaims.MeasureSurplus(notebook, healingTime: 6)),
        ["equal slow rates"] = ("method.healing.condition method.healing.best", notebook =>
            DiagnosticClaims.MeasureBestHealingTime(notebook, new LinearSystem(0.01, 0.01))),
        ["an ensemble of only the root of its size"] = ("method.ensemble.order", notebook =>
            EnsembleClaims.Measure(notebook, (process, size) => new Ensemble(process, (int)Math.Ceiling(Math.Sqrt(size))))),

        ["the regimes swapped"] = ("regime.free.remaining regime.jam.count regime.jam.distance", notebook =>
            TwoRegimes.Run(notebook, Direct, freeV0: 0.91, jamV0: 0.881)),
        ["a short ring"] = ("regime.jam.oscillation", notebook => TwoRegimes.Run(notebook, new DirectBranch(new Road(8)), 0.87, 1.08)),
        ["a road on which jams run forward"] = ("regime.jam.velocity", Only("regime.jam.velocity", () =>
            TwoRegimes.Velocity(Wave(20, 0.5, 0.05).State(), Wave(20, 0.5, 0.05), default))),
        ["sluggish drivers"] = ("separation.fast_drop separation.apparent_orders", Noise(inverseTau: 0.8, jams: 1)),
        ["three jams"] = ("separation.one_jam_early separation.one_jam_late", Noise(inverseTau: 1.7, jams: 3)),
        ["alert drivers"] = ("separation.rises", Noise(inverseTau: 2.5, jams: 1)),
        ["the folds at h = 1.104"] = ("healing.hopf_degeneracy", notebook =>
            BranchStability.Run(notebook, new DirectBranch(new Road(SafetyDistance: 1.104)))),
        ["the fold of 32 cars at h = 1.35"] = ("direct.large_jam.exponent", notebook =>
            BranchStability.Run(notebook, new DirectBranch(new Road(32, 1.35)))),
        ["the profiles swapped"] = ("direct.profile.overtones direct.profile.plateau", notebook =>
            JamShapes.Measure(notebook, [Direct.WaveAt(0.3)], Direct.WaveAt(0.001))),
        ["vectors 2 and 3 swapped"] = ("response.oscillation response.first_two response.gap", notebook =>
            FloquetResponse.Run(notebook, ResultOf(Witness.Orbit), [(2, 1), (3, 0), (5, 2)])),
        ["the jam at the fold"] = ("floquet.slow floquet.gap", Spectrum(60, 1.2, 0.125)),
        ["the spectrum of 12 cars"] = ("floquet.band.power floquet.band.spacing floquet.vectors.angle", Spectrum(12, 1.2, 0.3)),
        ["a very unstable jam"] = ("floquet.band.widening", Spectrum(30, 1.6, 0.2)),
        ["the spectrum with time reversed"] = ("floquet.lead", Only("floquet.lead", () =>
            Quantity.Exact(FloquetBand.Lead([.. Floquet.Exponents.Take(3).Select(Complex.Negate)])))),
        ["vector 3 for vector 2"] = ("floquet.vectors.amplitude_angle", Only("floquet.vectors.amplitude_angle", () =>
            Quantity.Exact(FloquetBand.AmplitudeAngle(Floquet.Wave, Floquet.TimeShift, Floquet.Vector(1))))),
        ["the vectors in reverse"] = ("floquet.vectors.refining", Only("floquet.vectors.refining", () =>
            Quantity.Exact(FloquetBand.Refining([Floquet.Vector(2), Floquet.Vector(1)])))),
        ["the folds at another h, and the cusp of 24 cars"] = ("cusp.h direct.small_fold.hopf_distance", notebook => CuspAndFolds.Run(
            notebook,
            [.. ResultOf(Witness.FoldCurve).Select(pair => pair with { SafetyDistance = pair.SafetyDistance + 0.2 })],
            Folds.FindCusp(new Road(24), 1.25, 1.5))),
        ["a formula that is off in the seventh digit"] = ("hopf.formula", notebook =>
            HopfCurves.Compare(notebook, new Road(12), (road, j) => road.HopfV0(j) + 1e-7)),

        ["the witness of another road"] = ("branch.deviation branch.wrong_stability", notebook =>
            JamBranch.Judge(notebook, Jam.Audit(), new DirectBranch(new Road(SafetyDistance: 1.19)))),
        ["the fold at h = 1.25"] = ("fold.v0", Only("fold.v0", () => Scan[^1].Audit().V0Of(Scan[^1].MainFold))),
        ["the uniform flow of 40 cars"] = ("uniform.onset.v0", notebook =>
            notebook.Record("uniform.onset.v0", UniformOnset.V0(new JamMethod(new Road(40), notebook)))),
        ["steps forward in time"] = ("backward.deviation", notebook => notebook.Record("backward.deviation", BifurcationDiagram.End(
            BifurcationDiagram.Integrate(new JamMethod(new Road(), notebook), Jam, 3e4)).Minus(Direct.UnstableSigma(JamBranch.StudiedV0)))),
        ["other roads for all p but 0.95"] = ("lifting.best_p lifting.healed.error", notebook => LiftingStudy.Judge(
            notebook, [Jam, .. Enumerable.Repeat(Scan[^2], 7)],
            [.. Curves.Grid(0.12, 0.26, 14).Select(at => (Direct.V0(at).Value, at))], Direct)),
        ["one branch without a fold for all healing times"] = ("healing.spread healing.folds healing.jacobian.change", notebook =>
            HealingTimes.Judge(notebook, [.. Enumerable.Repeat(Scan[0], 5)], Direct)),
        ["only the smallest jams"] = ("healing.jacobian.size", notebook =>
            HealingTimes.JudgeSlopes(notebook, [Jam.Points.Where(point => point.Sigma < 0.02)])),
        ["the liftings and schemes mixed up"] = ("explicit.good.error explicit.poor.error explicit.orders_apart implicit.orders_fallen "
            + "implicit.residual implicit.advantage",
            Steps(step => step with { Good = step.Poor, Poor = step.Implicit, Implicit = step.Poor })),
        ["an error that only falls"] = ("implicit.turns", Steps(step => step with
        {
            Implicit = [.. OneStep.Deltas.Select(_ => Array.ConvertAll(OneStep.Healing, time => 1 / (1 + time)))],
        })),
        ["the base point next to the stable jam"] = ("explicit.good.sign_change explicit.good.fibre", Steps(step => step with
        {
            Good = ResultOf(StepErrors.Measured)[^1].Good,
            FibreTime = ResultOf(StepErrors.Measured)[1].FibreTime,
        })),
        ["two branches of the scan swapped"] = ("fold_curve.scan_deviation scan.hopf_deviation", notebook => TwoParameters.Judge(
            notebook, ResultOf(TwoParameters.FoldCurve), [.. Scan[..^2], Scan[^1], Scan[^2]], ResultOf(Witness.FoldCurve))),
        ["the branch of 60 cars for that of 40"] = ("cars.fold.deviation", notebook => CarCounts.JudgeFolds(notebook, [(40, Jam)])),
        ["a cost that goes with the square"] = ("cars.cost.exponent", notebook =>
            CarCounts.JudgeCosts(notebook, [(5, 1), (5, 4), (5, 16), (5, 64)])),
        ["the stencil with its misprint"] = ("stencil.order", notebook => AppendixStencil.Run(notebook, misprinted: true)),
    };

    private static IEnumerable<string> Inputs => Wrong.Keys;

    private static ErrorDecay Unhealed => ErrorDecay.Example with { Report = state => state.X };

    private static DirectBranch Direct => ResultOf(Witness.Branch);

    private static FloquetSpectrum Floquet => ResultOf(Witness.Orbit).Spectrum;

    private static Branch Jam => ResultOf(JamBranch.Traced);

    private static Branch[] Scan => ResultOf(TwoParameters.Scan);

    [TestCaseSource(nameof(Inputs))]
    public void The_statements_are_refuted(string input)
    {
        var (ids, measure) = Wrong[input];
        var experiment = new Experiment(input, measure);
        var claims = ids.Split(' ').Select(id => PaperRun.Study.Claims.Single(claim => claim.Id == id) with { Experiment = experiment });

        var result = new Study("", [.. claims]).Run(new RunOptions { Jobs = 1 });

        Assert.That(result.Failures, Is.Empty);
        Assert.That(result.Claims.Where(claim => claim.Verdict != Verdict.Refuted).Select(claim => $"{claim.Claim.Id}: {claim.Measured}"),
            Is.Empty);
    }

    [Test]
    public void Every_statement_that_is_not_refuted_anyway_has_a_wrong_input() => Assert.That(
        Wrong.Values.SelectMany(row => row.Ids.Split(' ')),
        Is.EquivalentTo(PaperRun.Study.Claims.Where(claim => claim is { Kind: ClaimKind.Stated, ExpectedVerdict: not Verdict.Refuted })
            .Select(claim => claim.Id)));

    private static Action<Notebook> Only(string quantity, Func<Quantity> measure) => notebook => notebook.Record(quantity, measure());

    private static TravellingWave Wave(int cars, double h, double sigma) => TravellingWave.AtOnset(new Road(cars, h)).MoveTo(sigma);

    private static Action<Notebook> Spectrum(int cars, double h, double sigma) => notebook =>
    {
        var orbit = new Orbit(Wave(cars, h, sigma));
        FloquetBand.Measure(notebook, orbit, orbit);
    };

    private static Action<Notebook> Noise(double inverseTau, int jams) => notebook =>
    {
        var ring = new Road { InverseTau = inverseTau }.RingAt(0.92);
        var wave = Wave(ring.Cars / jams, ring.H, 0.2);
        var start = ring.AtOptimalSpeeds([.. Enumerable.Range(1, ring.Cars).Select(car => wave.Headway(car))]);
        TimeScales.Judge(notebook, [new NoisyJam(ring, start, onPositions: jams > 1, default)]);
    };

    private static Action<Notebook> Steps(Func<OneStep, OneStep> spoil) =>
        notebook => StepErrors.Judge(notebook, [.. ResultOf(StepErrors.Measured).Select(spoil)]);
}
