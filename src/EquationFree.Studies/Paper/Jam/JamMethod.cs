using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The equation-free method on the traffic model, by default with the settings of the paper's appendix B.</summary>
/// <param name="Road">The model's parameters but for v0.</param>
/// <param name="Notebook">Where progress goes, and whence cancellation comes.</param>
internal sealed record JamMethod(Road Road, Notebook Notebook)
{
    public const double Delta = 2000;

    /// <summary>Why the equation-free results are held to 1e-4 in v0.</summary>
    public const string Agreement = "The paper calls the agreement perfect; 1e-4 in v0 is a third of a percent of its diagram's width.";

    /// <summary>
    /// On jams below sigma = 0.1, stability limits the integrator's steps long before its tolerance does. A wide tolerance then costs no
    /// accuracy, and selects the cheapest order.
    /// </summary>
    public static TrafficSimulator ForSmallJams { get; } = new() { Tolerance = 5e-4 };

    public static AuditOptions AuditOptions { get; } = new() { Names = TrafficSimulator.Variables };

    /// <summary>A move of less than the curve's extent asks for no further healing times, which would each cost twice the last.</summary>
    public static AuditOptions OneLongerTime { get; } = AuditOptions with { Tolerance = 1 };

    public double HealingTime { get; init; } = 300;

    public string Lifting { get; init; } = TrafficLiftings.Default;

    /// <summary>The paper's p: the lifting gives p times the sigma that it is asked for.</summary>
    public double Bias { get; init; } = 1;

    public TrafficSimulator Simulator { get; init; } = new();

    /// <summary>Steps adapt, with this longest one. The reference is renewed until a point no longer depends on them.</summary>
    public double MaxStep { get; init; } = 0.05;

    /// <summary>The restriction is singular in the uniform flow, so a branch stops short of it.</summary>
    public (double Lower, double Upper) Sigmas { get; init; } = (0.008, 1);

    public ContinuationOptions Options => new() { Limits = [Sigmas], MaxStep = MaxStep, Tolerance = 1e-6, ReferenceTolerance = 2e-5 };

    public ImplicitStepper StepperAt(double v0, object? reference = null)
    {
        var model = new CoarseModel(Simulator) { Lifting = Lifting, Reference = reference, Cancellation = Notebook.Cancellation }
            .With("v0", v0).With("h", Road.SafetyDistance).With("cars", Road.Cars).With("length", Road.Length)
            .With("inverse_tau", Road.InverseTau).With("p", Bias);
        return new ImplicitStepper(model, HealingTime);
    }

    /// <summary>The branch from the stable jam at v0 down. It throws, and so fails its experiment, if the branch is not whole.</summary>
    public Branch Follow(double v0 = 0.91, double? greatestV0 = null, params double[] at)
    {
        var range = new ParameterRange("v0", 0.8, greatestV0 ?? v0);
        return Whole(StepperAt(v0).Continue([Math.Min(0.3, Sigmas.Upper)], Delta, range, Options with { At = at }));
    }

    public static Branch Whole(Branch branch) =>
        branch.Failure is { } failure ? throw new InvalidOperationException($"The continuation gave up: {failure.Message}.") : branch;
}

/// <summary>The traffic model's names for the coordinates of a curve.</summary>
internal static class JamCurves
{
    extension(CurvePoint point)
    {
        public double Sigma => point.Healed[0];

        public double V0 => point.Parameters[0];

        /// <summary>On a curve of folds, the safety distance.</summary>
        public double H => point.Parameters[1];

        /// <summary>Its v0, in doubt only by the solver's tolerances and the reference: what the method gives, right or wrong.</summary>
        public Quantity SolvedV0 => new(point.V0, point.Node.Uncertainty[1]);

        /// <summary>The paper's dF/dsigma, which is in terms of the lifting's argument.</summary>
        public double Slope => (point.Multipliers[0].Real - 1) * point.Node.Linearisation.Conditioning.LeastSingularValue / JamMethod.Delta;
    }

    extension(Branch branch)
    {
        /// <summary>The fold below the large stable jam; null if the branch has none.</summary>
        public CurvePoint? MainFold => branch.Labelled(PointLabel.Fold).MaxBy(fold => fold.Sigma);

        public IReadOnlyList<(double, double)> InPlane => [.. branch.Points.Select(point => (point.V0, point.Sigma))];
    }

    extension(BranchAudit audit)
    {
        /// <summary>A point's sigma, with the error bar that the audit of any study would give it.</summary>
        public Quantity SigmaOf(CurvePoint point) => Of(audit, audit.Measure(point).Healed[0]);

        /// <summary>Its v0, likewise.</summary>
        public Quantity V0Of(CurvePoint point) => Of(audit, audit.Measure(point).Parameters[0]);

        /// <summary>Its h, on a curve of folds.</summary>
        public Quantity HOf(CurvePoint point) => Of(audit, audit.Measure(point).Parameters[1]);

        public Quantity GrowthRateOf(CurvePoint point) => Of(audit, audit.Measure(point).GrowthRate);
    }

    /// <summary>How far a branch lies from the travelling wave's in v0, by sigma.</summary>
    public static Sampled DeviationFrom(this Branch branch, DirectBranch direct) =>
        new(branch.Points.Select(point => (point.Sigma, point.SolvedV0.Minus(direct.V0(point.Sigma)))));

    // No error bar holds on a curve that plain runs contradict.
    private static Quantity Of(BranchAudit audit, Measurement measurement) =>
        new(measurement.Value, audit.Objections.Count == 0 ? measurement.Error : double.NaN);
}
