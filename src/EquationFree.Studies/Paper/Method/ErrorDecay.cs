using System.Numerics;
using EquationFree.Coarse;
using EquationFree.Simulators.SlowFast;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Rates;

namespace EquationFree.Studies.Paper.Method;

/// <summary>A coarse time stepper under test: the implicit one, or a control that the checks must reject.</summary>
internal delegate double[] CoarseStep(ImplicitStepper stepper, double[] x, double delta);

/// <summary>
/// The errors of the implicit methods on one random system, as they decay with the healing time. Times are in units of 1/K0, so the
/// spectrum predicts the rate 1 for each. An error is the largest over the system's sample points, as in the theorem's uniform bound.
/// </summary>
internal sealed record ErrorDecay(RandomSystem System)
{
    public const string RateReason =
        "The rate is K0 - O(epsilon). With epsilon up to 0.02 the slow flow shifts it by a few per cent; the rest allows for the fit.";

    // Errors are followed down to a hundred times what round-off leaves in a value, and in a first and a second difference quotient.
    private static readonly double[] Floors = [1e-12, 1e-9, 1e-8];

    /// <summary>The system that the report's plots follow in detail.</summary>
    public static ErrorDecay Example =>
        new(new RandomSystem(new Recipe(Slow: 2, Fast: 4, Oscillates: true, Gap: 1, Epsilon: 0.01, Nonlinearity: 1, Seed: 1)));

    public static Expectation PredictedRate { get; } = Expectation.Within(1, 0.1);

    public IReadOnlyList<double[]> SlowPoints { get; init; } = System.SlowPoints;

    public CoarseStep Step { get; init; } = (stepper, x, delta) => stepper.Step(x, delta).Value.X;

    public Func<ImplicitStepper, double[], double, StepDerivatives> Differentiate { get; init; } =
        (stepper, x, delta) => stepper.Derivatives(x, delta).Value;

    /// <summary>What is compared between liftings.</summary>
    public Func<CoarseState, double[]> Report { get; init; } = state => state.Healed;

    public Func<ImplicitStepper, CoarseEquilibrium, IReadOnlyList<Complex>> Multipliers { get; init; } = (_, found) => found.Multipliers;

    /// <summary>A step over which the slow variables change by up to a third, whatever epsilon is.</summary>
    public double Delta => 0.3 * System.SlowTime;

    /// <summary>K0 t_skip: at least three samples between the zeros of an error that oscillates.</summary>
    public double[] Times => System.Recipe.Oscillates ? Grid.Linear(4, 26, 45) : Grid.Linear(5, 26, 15);

    public Complex[] ExactMultipliers => [.. System.SlowEigenvalues.Select(eigenvalue => Complex.Exp(eigenvalue * Delta))];

    private IEnumerable<double[]> Points => SlowPoints.Select(s => System.Onto(s));

    public static double Distance(IEnumerable<double> a, IEnumerable<double> b) => Math.Sqrt(a.Zip(b, (p, q) => (p - q) * (p - q)).Sum());

    /// <summary>Hausdorff's distance, which does not depend on the order of eigenvalues that nearly coincide.</summary>
    public static double Distance(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b) =>
        Math.Max(a.Max(p => b.Min(q => (p - q).Magnitude)), b.Max(q => a.Min(p => (p - q).Magnitude)));

    public ImplicitStepper Stepper(double time, int lifting = 0) => new(System.With(lifting).Exact, time / System.Recipe.Gap);

    public double StepError(double time) => Points.Max(x => Distance(Step(Stepper(time), x, Delta), System.ExactStep(x, Delta)));

    public RateFit OfStep() => Fit(StepError);

    public (RateFit First, RateFit Second) OfDerivatives()
    {
        var exact = Points.Select(x => (X: x, Derivatives: ExactDerivatives.Of(y => System.ExactStep(y, Delta), x))).ToList();
        var times = Array.FindAll(Times, time => time <= 20);
        var errors = Array.ConvertAll(times, time => exact.ConvertAll(point =>
        {
            var (_, first, second) = Differentiate(Stepper(time), point.X, Delta);
            return (First: Distance(first.SelectMany(row => row), point.Derivatives.First),
                Second: Distance(second.SelectMany(rows => rows).SelectMany(row => row), point.Derivatives.Second));
        }));
        return (RateFit.Of(times, errors.Select(points => points.Max(error => error.First)), Law.Exponential, Floors[1]),
            RateFit.Of(times, errors.Select(points => points.Max(error => error.Second)), Law.Exponential, Floors[2]));
    }

    /// <summary>Three steps of a third against one whole step.</summary>
    public RateFit OfComposition() => Fit(time => Points.Max(x =>
        Distance(Enumerable.Range(0, 3).Aggregate(x, (y, _) => Step(Stepper(time), y, Delta / 3)), Step(Stepper(time), x, Delta))));

    /// <summary>The distance of the matched microscopic state from the point of the slow manifold with the same restriction.</summary>
    public RateFit OfMatching(Func<CoarseState, double[]>? microscopic = null) => Fit(time => SlowPoints.Max(s =>
    {
        var match = Stepper(time).Match(System.Healed(s), System.Healed(s)).Value;
        return Distance(microscopic?.Invoke(match) ?? (double[])match.State!, System.OnManifold(s));
    }));

    public RateFit OfEquilibrium() => Fit(time => Distance(Report(Equilibrium(time, 0)), System.Healed(new double[System.Recipe.Slow])));

    public RateFit OfMultipliers() =>
        Fit(time => Enumerable.Range(0, 2).Max(lifting => Distance(MultipliersAt(time, lifting), ExactMultipliers)), Floors[1]);

    /// <summary>The same healed state, stepped under each of the two liftings.</summary>
    public RateFit OfStepsBetweenLiftings() => Fit(time => SlowPoints.Select(System.Healed).Max(healed =>
    {
        double[] Stepped(ImplicitStepper stepper) =>
            Report(stepper.Match(healed, healed).Then(start => stepper.Step(start.X, Delta)).Value);
        return Distance(Stepped(Stepper(time, 0)), Stepped(Stepper(time, 1)));
    }));

    public RateFit OfEquilibriaBetweenLiftings() => Fit(time => Distance(Report(Equilibrium(time, 0)), Report(Equilibrium(time, 1))));

    /// <summary>
    /// The largest difference from the first lifting under the others. Between just two, the slowest fast mode's share in a multiplier
    /// can cancel by chance, and the difference then decays at the next mode's rate.
    /// </summary>
    public RateFit OfMultipliersBetweenLiftings(int others = 2) => Fit(
        time =>
        {
            var first = MultipliersAt(time, 0);
            return Enumerable.Range(1, others).Max(lifting => Distance(first, MultipliersAt(time, lifting)));
        },
        Floors[1]);

    /// <summary>How far from its start a trajectory ends that goes forward and then back, against the step as a share of the way.</summary>
    public RateFit OfRoundTrip(ProjectiveScheme scheme, params int[] stepCounts)
    {
        var integrator = new ProjectiveIntegrator(Stepper(30), 0.01 * System.SlowTime);
        var way = 0.5 * System.SlowTime;
        double[] Go(double[] start, double duration, int steps) => integrator.Integrate(scheme, start, duration, way / steps) switch
        {
            { Failure: { } failure } => throw new InvalidOperationException(failure.Message),
            var trajectory => trajectory.Points[^1].Healed,
        };
        var starts = SlowPoints.Skip(1).Select(System.Healed);
        var errors = stepCounts.Select(steps => starts.Max(start => Distance(start, Go(Go(start, way, steps), -way, steps))));
        return RateFit.Of(stepCounts.Select(steps => 1.0 / steps), errors, Law.Power, Floors[0]);
    }

    private CoarseEquilibrium Equilibrium(double time, int lifting) =>
        Stepper(time, lifting).Equilibrium(new double[System.Recipe.Slow], Delta).Value;

    private IReadOnlyList<Complex> MultipliersAt(double time, int lifting) =>
        Multipliers(Stepper(time, lifting), Equilibrium(time, lifting));

    private RateFit Fit(Func<double, double> errorAt, double? floor = null) =>
        RateFit.Of(Times, Times.Select(errorAt), Law.Exponential, floor ?? Floors[0]);
}
