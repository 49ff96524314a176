using EquationFree.Bursts;

namespace EquationFree.Simulators.Traffic;

/// <summary>
/// The paper's traffic model. Its one coarse variable is sigma, the standard deviation of the headways. Its state, and so its
/// reference, is an array of the headways followed by the speeds.
/// </summary>
public sealed class TrafficSimulator : Simulator
{
    private const int MaxCars = 1_000_000;
    private const double GrowthTimePerCar = 100;

    /// <summary>The name of the coarse variable.</summary>
    public static IReadOnlyList<string> Variables { get; } = ["sigma"];

    /// <summary>The names of the liftings.</summary>
    public static IReadOnlyList<string> Liftings => TrafficLiftings.Names;

    /// <summary>Every parameter, with the value that it has where a burst does not name it.</summary>
    public static IReadOnlyDictionary<string, double> Defaults { get; } = ParametersOf(new Ring());

    /// <summary>
    /// The integrator's bound on the last term of each step's series, between 1e-16 and 0.1. On a single jam, sigma is then in error by
    /// about a hundredth of it.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = value is >= 1e-16 and <= 0.1 ? value : throw new ArgumentOutOfRangeException(nameof(Tolerance));
    } = 2e-6;

    /// <inheritdoc/>
    public override BurstResult Run(Burst burst, CancellationToken cancellation = default)
    {
        if (Objection(burst) is { } objection)
            return BurstResult.Failed(objection);
        var ring = new Ring
        {
            V0 = Parameter(burst, "v0"),
            H = Parameter(burst, "h"),
            Cars = (int)Parameter(burst, "cars"),
            Length = Parameter(burst, "length"),
            InverseTau = Parameter(burst, "inverse_tau"),
        };

        using var integrator = new RingIntegrator(ring, Lift(ring, burst, cancellation), Tolerance);
        var values = new double[burst.Times.Length][];
        for (var k = 0; k < values.Length; k++)
        {
            if (integrator.Advance(burst.Times[k] - (k == 0 ? 0 : burst.Times[k - 1]), cancellation) is { } failure)
                return BurstResult.Failed(failure.Message);
            values[k] = [ring.Sigma(integrator.State())];
        }

        return new BurstResult(values, integrator.State());
    }

    internal static IReadOnlyDictionary<string, double> ParametersOf(Ring ring) => new Dictionary<string, double>
    {
        ["v0"] = ring.V0,
        ["h"] = ring.H,
        ["cars"] = ring.Cars,
        ["length"] = ring.Length,
        ["inverse_tau"] = ring.InverseTau,
        ["p"] = 1,
    };

    private static double Parameter(Burst burst, string name) => burst.Parameters.GetValueOrDefault(name, Defaults[name]);

    private static string? Objection(Burst burst)
    {
        var cars = Parameter(burst, "cars");
        if (burst.Parameters.Keys.FirstOrDefault(name => !Defaults.ContainsKey(name)) is { } unknown)
            return $"the traffic model has no parameter '{unknown}'; it has {string.Join(", ", Defaults.Keys)}";
        if (burst.Parameters.FirstOrDefault(parameter => !double.IsFinite(parameter.Value)).Key is { } undefined)
            return $"the parameter '{undefined}' is not finite";
        if (!Liftings.Contains(burst.Lifting))
            return $"the traffic model has no lifting '{burst.Lifting}'; it has {string.Join(", ", Liftings)}";
        if (burst.X is not [>= 0 and < double.PositiveInfinity])
            return "x must be one number, sigma, that is not negative";
        if (!double.IsInteger(cars) || cars is < 3 or > MaxCars)
            return $"cars must be a whole number from 3 to {MaxCars}";
        if (Parameter(burst, "length") <= 0 || Parameter(burst, "inverse_tau") <= 0)
            return "length and inverse_tau must be positive";
        if (!burst.Times.Zip(burst.Times.Prepend(0), (time, before) => time >= before).All(ascends => ascends))
            return "times must ascend from zero or later";
        return burst.Reference is null || (burst.Reference is double[] state && state.Length == 2 * cars && state.All(double.IsFinite))
            ? null
            : Invariant($"the reference must be the {2 * cars} headways and speeds of an earlier burst");
    }

    private double[] Lift(Ring ring, Burst burst, CancellationToken cancellation)
    {
        if (burst.Lifting == TrafficLiftings.Sine)
            return TrafficLiftings.SineWave(ring, burst.X[0]);
        var sigma = Parameter(burst, "p") * burst.X[0];
        var reference = burst.Reference is double[] given && TrafficLiftings.HasProfile(ring, given)
            ? given
            : GrowJam(ring, sigma, cancellation);
        var state = TrafficLiftings.Rescaled(ring, reference, sigma);
        return burst.Lifting == TrafficLiftings.UniformSpeed ? TrafficLiftings.AtOneSpeed(ring, state) : state;
    }

    // Lets a sine wave take the shape that the model gives it. Where it dies out instead, its last shape was a sine wave too.
    private double[] GrowJam(Ring ring, double sigma, CancellationToken cancellation)
    {
        using var integrator = new RingIntegrator(ring, TrafficLiftings.SineWave(ring, sigma), Tolerance);
        var grown = integrator.Advance(GrowthTimePerCar * ring.Cars, cancellation) is null ? integrator.State() : null;
        return grown is not null && TrafficLiftings.HasProfile(ring, grown) ? grown : TrafficLiftings.SineWave(ring, ring.MeanHeadway);
    }
}
