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

    /// <summary>
    /// Divides the coarse state into fields, such as a density on a grid: the number of values of each, in order, and 1 for a single
    /// number. A field's values share one scale, and cost no more bursts than a few do. By default each value is a variable of its own.
    /// </summary>
    public IReadOnlyList<int>? FieldSizes { get; init; }

    /// <summary>The size of a significant change in each coarse variable; by default its magnitude, but at least 1.</summary>
    public double[]? Scales { get; init; }

    /// <summary>Bounds on what can be lifted, for each variable; they may be infinite. The simulator is never asked outside them.</summary>
    public IReadOnlyList<(double Lower, double Upper)>? Domain { get; init; }

    /// <summary>The period of each variable that is an angle, and null for the others. Angles are unwrapped, so they never jump.</summary>
    public IReadOnlyList<double?>? Periods { get; init; }

    /// <summary>
    /// The length of the simulator's steps, if it takes only whole ones; or zero if it takes any time. By default, a branch whose healing
    /// time and delta are whole numbers is taken to have whole steps.
    /// </summary>
    public double? TimeStep { get; init; }

    /// <summary>Whether frequencies are claimed, so that a time between presumed steps is tried to settle them.</summary>
    internal bool NeedsFrequencies { get; init; }

    /// <summary>Whether the simulator is a blend of local fits. Its bursts cost nothing, and its higher derivatives jump.</summary>
    internal bool IsFitted { get; init; }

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
        if (bursts.FirstOrDefault(burst => !IsInDomain(burst.X)) is { } outside)
            return new Failure(FailureReason.OutOfBounds, $"the method arrived at {Describe(outside)}, which is outside the domain");
        var results = Simulator.Run(bursts, Cancellation);
        if (bursts.Zip(results, Fault).FirstOrDefault(fault => fault is not null) is { } failure)
            return failure;
        return new(Periods is null ? results : [.. bursts.Zip(results, Unwrapped)]);
    }

    /// <summary>Runs a batch in which each burst fails alone. Their states must lie in the domain.</summary>
    internal Outcome<BurstResult>[] RunEach(IReadOnlyList<Burst> bursts) => bursts.Count == 0
        ? []
        : [.. bursts.Zip(Simulator.Run(bursts, Cancellation), (burst, result) =>
            Fault(burst, result) ?? new Outcome<BurstResult>(Periods is null ? result : Unwrapped(burst, result)))];

    /// <summary>x to P(t; x), with the values at the times stacked into one output.</summary>
    internal BatchMap Map(params double[] times) => inputs => Run([.. inputs.Select(x => BurstOf(x.ToArray(), times))])
        .Select(results => results.Select((result, k) => new Sample(inputs[k], Stack(result), result.State)).ToArray());

    internal Layout LayoutOf(int values) => new(FieldSizes ?? Enumerable.Repeat(1, values));

    /// <summary>Where the simulator may be asked: the domain of so many values, and then the bounds of any further coordinates.</summary>
    internal Box BoundsOf(int values, params IEnumerable<(double Lower, double Upper)> further) =>
        Box.Of([.. Domain ?? Enumerable.Repeat((double.NegativeInfinity, double.PositiveInfinity), values), .. further]);

    internal Vector ScalesAt(IEnumerable<double> x) => (Scales ?? x.Select(value => Math.Max(Math.Abs(value), 1))).ToVector();

    /// <summary>The solver for equations near x on the output of a <see cref="Map"/> with that many times.</summary>
    internal Newton NewtonAt(IEnumerable<double> x, int times = 1)
    {
        var scales = ScalesAt(x);
        return new Newton(new Stencil(scales * DifferenceStep, Bounds: Domain is null ? null : Box.Of(Domain)), scales, Tolerance)
        {
            Noise = Enumerable.Repeat(scales * Noise, times).SelectMany(noise => noise).ToVector(),
        };
    }

    /// <summary>The whole turns in a change of a variable: a multiple of its period, or zero if it is no angle.</summary>
    internal double Turns(int variable, double change) =>
        Periods?.ElementAtOrDefault(variable) is { } period ? period * Math.Round(change / period) : 0;

    private bool IsInDomain(double[] x) =>
        Domain?.Zip(x).All(pair => pair.Second >= pair.First.Lower && pair.Second <= pair.First.Upper) ?? true;

    // Each angle is taken on the turn that is nearest to its value before.
    private BurstResult Unwrapped(Burst burst, BurstResult result)
    {
        var values = new double[result.Values.Length][];
        for (var k = 0; k < values.Length; k++)
        {
            var before = k == 0 ? burst.X : values[k - 1];
            values[k] = [.. result.Values[k].Select((value, i) => value - Turns(i, value - before[i]))];
        }

        return result with { Values = values };
    }

    private static Vector Stack(BurstResult result) => result.Values.SelectMany(values => values).ToVector();

    private static Failure? Fault(Burst burst, BurstResult result)
    {
        if (result.Error is null && (result.Values.Length != burst.Times.Length || result.Values.Any(row => row.Length != burst.X.Length)))
            throw new SimulatorException($"The simulator must answer with {burst.Times.Length} rows of {burst.X.Length} values.");
        var cause = result.Error ?? (result.Values.All(row => row.All(double.IsFinite)) ? null : "it returned a value that is not finite");
        return cause is null ? null : new Failure(FailureReason.BurstFailed, $"the burst at {Describe(burst)} failed: {cause}");
    }

    private static string Describe(Burst burst)
    {
        const int MostShown = 12;
        var x = burst.X.Length <= MostShown
            ? $"x = [{string.Join(", ", burst.X.Select(value => Invariant($"{value:g8}")))}]"
            : Invariant($"{burst.X.Length} values from {burst.X.Min():g8} to {burst.X.Max():g8}");
        return $"{x}{string.Concat(burst.Parameters.Select(parameter => Invariant($", {parameter.Key} = {parameter.Value:g8}")))}";
    }
}
