using EquationFree.Auditing;
using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Simulators.Traffic;
using EquationFree.Studies.Paper.Direct.Waves;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;
using MathNet.Numerics.Interpolation;

namespace EquationFree.Studies.Paper.Jam;

/// <summary>The equation-free method on the traffic model, by default with the settings of the paper's appendix B.</summary>
/// <param name="Road">The model's parameters but for v0.</param>
/// <param name="Notebook">Where progress goes, and whence cancellation comes.</param>
internal sealed record JamMethod(Road Road, Notebook Notebook)
{
    public const double Delta = 2000;

    /// <summary>Why the equation-free results are held to 1e-4 in v0.</summary>
    public const string Agreement = "The paper calls the agreement perfect; 1e-4 in v0 is a third of a percent of its diagram's width.";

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

    /// <summary>
    /// A point's sigma and v0 with their errors, from two far longer healing times. The spectral gap is so small that twice the paper's
    /// healing time would show only a part of the error; on a stable jam the times are capped, lest dP/dsigma vanish.
    /// </summary>
    public static (Quantity Sigma, Quantity V0) WithErrors(CurvePoint point)
    {
        var (node, longest) = (point.Node, Math.Min(8000, 3 / Math.Abs(point.GrowthRate)));
        var shifts = new[] { longest / 2, longest }
            .Select(time => Counterpart.Of(node, node.Problem.WithHealing(time)).Value.Shift.PointwiseAbs()).ToList();
        var error = 2 * shifts[0].PointwiseMaximum(shifts[1]) + node.Uncertainty;
        return (new Quantity(point.Sigma, error[0]), new Quantity(point.V0, error[1]));
    }
}

/// <summary>The traffic model's names for the coordinates of a curve.</summary>
internal static class JamCurves
{
    extension(CurvePoint point)
    {
        public double Sigma => point.Healed[0];

        public double V0 => point.Parameters[0];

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

    /// <summary>The cubic spline through the points. Of two that nearly coincide, one is left out, lest their scatter bend it.</summary>
    public static Func<double, double> Spline(IEnumerable<(double X, double Y)> points)
    {
        var knots = new List<(double X, double Y)>();
        foreach (var point in points.OrderBy(point => point.X).Where(point => knots.Count == 0 || point.X > knots[^1].X + 5e-4))
            knots.Add(point);
        const SplineBoundaryCondition Ends = SplineBoundaryCondition.ParabolicallyTerminated;
        return CubicSpline.InterpolateBoundaries(knots.Select(knot => knot.X), knots.Select(knot => knot.Y), Ends, 0, Ends, 0).Interpolate;
    }
}
