using System.Collections.Immutable;
using EquationFree.Bursts;
using EquationFree.Solving;

namespace EquationFree.Coarse;

/// <summary>The map P(t; x) of a simulator with its parameters, lifting and seed fixed, and how accurately to solve with it.</summary>
/// <param name="Simulator">What answers the bursts.</param>
public sealed record CoarseModel(ISimulator Simulator)
{
    /// <inheritdoc cref="Burst.Parameters"/>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <inheritdoc cref="Burst.Lifting"/>
    public string Lifting { get; init; } = Burst.DefaultLifting;

    /// <summary>The seed that all bursts share, so that a difference quotient sees common random numbers.</summary>
    public int Seed { get; init; } = 1;

    /// <inheritdoc cref="Burst.Reference"/>
    public object? Reference { get; init; }

    /// <summary>The size of a significant change in each coarse variable; by default its magnitude, but at least 1.</summary>
    public double[]? Scales { get; init; }

    /// <summary>The accuracy to which implicit equations are solved, as a share of the scales.</summary>
    public double Tolerance { get; init; } = 1e-9;

    /// <summary>The step of difference quotients, as a share of the scales.</summary>
    public double DifferenceStep { get; init; } = 1e-5;

    /// <summary>The noise in the simulator's values, as a share of the scales. No equation is solved more finely than that.</summary>
    public double Noise { get; init; }

    /// <summary>Stops the bursts, and with them whatever method is running.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>This model with one parameter set.</summary>
    public CoarseModel With(string parameter, double value) =>
        this with { Parameters = new Dictionary<string, double>(Parameters) { [parameter] = value } };

    /// <summary>Lifts x, evolves, and restricts at each of the ascending times.</summary>
    public Outcome<BurstResult> Run(double[] x, params double[] times) => Run([BurstOf(x, times)]).Select(results => results[0]);

    internal Burst BurstOf(double[] x, double[] times) =>
        new(x, times) { Parameters = Parameters, Lifting = Lifting, Seed = Seed, Reference = Reference };

    /// <summary>Runs a batch, which fails as a whole if any burst does.</summary>
    internal Outcome<IReadOnlyList<BurstResult>> Run(IReadOnlyList<Burst> bursts)
    {
        if (bursts.Any(burst => !burst.X.Concat(burst.Parameters.Values).All(double.IsFinite)))
            return new Failure(FailureReason.NotConverged, "the method arrived at a state that is not finite");
        var results = Simulator.Run(bursts, Cancellation);
        return bursts.Zip(results, Fault).FirstOrDefault(fault => fault is not null) is { } failure ? new(failure) : new(results);
    }

    /// <summary>x to P(t; x), with the values at the times stacked into one output.</summary>
    internal BatchMap Map(params double[] times) => inputs => Run([.. inputs.Select(x => BurstOf(x.ToArray(), times))])
        .Select(results => results.Select((result, k) => new Sample(inputs[k], Stack(result), result.State)).ToArray());

    internal Vector ScalesAt(IEnumerable<double> x) => (Scales ?? x.Select(value => Math.Max(Math.Abs(value), 1))).ToVector();

    /// <summary>The solver for equations near x on the output of a <see cref="Map"/> with that many times.</summary>
    internal Newton NewtonAt(IEnumerable<double> x, int times = 1)
    {
        var scales = ScalesAt(x);
        return new Newton(new Stencil(scales * DifferenceStep), scales, Tolerance)
        {
            Noise = Enumerable.Repeat(scales * Noise, times).SelectMany(noise => noise).ToVector(),
        };
    }

    private static Vector Stack(BurstResult result) => result.Values.SelectMany(values => values).ToVector();

    private static Failure? Fault(Burst burst, BurstResult result)
    {
        if (result.Error is null && (result.Values.Length != burst.Times.Length || result.Values.Any(row => row.Length != burst.X.Length)))
            throw new SimulatorException($"The simulator must answer with {burst.Times.Length} rows of {burst.X.Length} values.");
        var cause = result.Error ?? (result.Values.All(row => row.All(double.IsFinite)) ? null : "it returned a value that is not finite");
        if (cause is null)
            return null;
        var x = string.Join(", ", burst.X.Select(value => Invariant($"{value:g8}")));
        var parameters = string.Concat(burst.Parameters.Select(parameter => Invariant($", {parameter.Key} = {parameter.Value:g8}")));
        return new Failure(FailureReason.BurstFailed, $"the burst at x = [{x}]{parameters} failed: {cause}");
    }
}
