using System.Diagnostics.CodeAnalysis;

namespace EquationFree;

/// <summary>What a numerical method yields: a value, or the reason why there is none.</summary>
public sealed class Outcome<T>
{
    private readonly T? value;

    /// <summary>A success.</summary>
    public Outcome(T value) => this.value = value;

    /// <summary>A failure.</summary>
    public Outcome(Failure failure) => Failure = failure;

    /// <summary>Why there is no value; null after a success.</summary>
    public Failure? Failure { get; }

    /// <summary>Whether there is no value.</summary>
    [MemberNotNullWhen(true, nameof(Failure))]
    public bool Failed => Failure is not null;

    /// <summary>The value.</summary>
    /// <exception cref="InvalidOperationException">The method failed; the message says why.</exception>
    public T Value => Failed ? throw new InvalidOperationException(Failure.Message) : value!;

    /// <summary>Wraps a value.</summary>
    public static implicit operator Outcome<T>(T value) => new(value);

    /// <summary>Wraps a failure.</summary>
    public static implicit operator Outcome<T>(Failure failure) => new(failure);

    /// <summary>Transforms the value, or passes the failure on.</summary>
    public Outcome<TNext> Select<TNext>(Func<T, TNext> transform) => Failed ? new(Failure) : new(transform(value!));

    /// <summary>Goes on to a step that may itself fail, or passes the failure on.</summary>
    public Outcome<TNext> Then<TNext>(Func<T, Outcome<TNext>> next) => Failed ? new(Failure) : next(value!);
}

internal static class Outcomes
{
    /// <summary>The first of some attempts that succeeds, or else the first of them. No later one is made.</summary>
    public static Outcome<T> First<T>(IEnumerable<Outcome<T>> attempts)
    {
        Outcome<T>? first = null;
        foreach (var attempt in attempts)
        {
            if (!attempt.Failed)
                return attempt;
            first ??= attempt;
        }

        return first ?? throw new ArgumentException("There must be an attempt.", nameof(attempts));
    }
}

/// <summary>Why a numerical method gave up.</summary>
/// <param name="Reason">The kind of cause.</param>
/// <param name="Message">The cause, for a person.</param>
public sealed record Failure(FailureReason Reason, string Message);

/// <summary>The kinds of cause for which a numerical method gives up.</summary>
public enum FailureReason
{
    /// <summary>A burst was refused, or returned a value that is not finite.</summary>
    BurstFailed,

    /// <summary>The simulator can answer no more bursts.</summary>
    SimulatorFailed,

    /// <summary>A Jacobian could not be inverted.</summary>
    Singular,

    /// <summary>An iteration did not reach its tolerance.</summary>
    NotConverged,

    /// <summary>An iteration asked for a point beyond the bounds.</summary>
    OutOfBounds,

    /// <summary>Step control asked for a step below the least allowed.</summary>
    StepTooSmall,

    /// <summary>The allowed number of steps was used up.</summary>
    TooManySteps,

    /// <summary>The allowed number of runs of a random simulator was used up.</summary>
    OutOfRuns,
}
