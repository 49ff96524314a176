using System.Collections.Immutable;

namespace EquationFree.Bursts;

/// <summary>A request for P(t; x) = restrict(evolve(t, lift(x))) at several times of one trajectory.</summary>
/// <param name="X">The coarse state to lift.</param>
/// <param name="Times">The times at which to restrict, ascending from zero or later.</param>
public sealed record Burst(double[] X, double[] Times)
{
    /// <summary>The name of the lifting that is used unless another is asked for.</summary>
    public const string DefaultLifting = "default";

    /// <summary>The simulator's parameters by name.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; init; } = ImmutableDictionary<string, double>.Empty;

    /// <summary>The name of the lifting.</summary>
    public string Lifting { get; init; } = DefaultLifting;

    /// <summary>The seed for whatever is random in the burst; never negative.</summary>
    public int Seed { get; init; }

    /// <summary>The <see cref="BurstResult.State"/> of an earlier burst, for a lifting that needs one.</summary>
    public object? Reference { get; init; }

    /// <summary>
    /// Whether it asks for times that the simulator may be unable to give. A worker that dies of it, times out on it or answers it in the
    /// wrong shape has only refused it.
    /// </summary>
    internal bool IsTentative { get; init; }
}

/// <summary>The answer to a <see cref="Burst"/>.</summary>
/// <param name="Values">The coarse state at each of the times.</param>
/// <param name="State">The microscopic end state, which only the simulator understands.</param>
public sealed record BurstResult(double[][] Values, object? State = null)
{
    /// <summary>The standard error of each value, if an <see cref="Ensemble"/> gave it; NaN for an ensemble of one.</summary>
    public double[][]? StandardErrors { get; init; }

    /// <summary>Why this burst failed; null if it did not. A method may try again elsewhere.</summary>
    public string? Error { get; private init; }

    /// <summary>The answer to a burst that could not be run.</summary>
    public static BurstResult Failed(string error) => new([]) { Error = error };
}
