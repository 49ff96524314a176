using EquationFree.Verification.Claims;

namespace EquationFree.Verification.Rates;

/// <summary>A measured rate, from errors or from values.</summary>
internal interface IRate
{
    /// <summary>The rate in x, with its sign.</summary>
    Quantity Rate { get; }

    /// <summary>What a claim on the rate is held to. Errors that stall have no rate, but still rule most out.</summary>
    Quantity JudgedRate => Rate;

    /// <summary>The order at which the error falls under refinement; negative if it grows.</summary>
    Quantity Order { get; }

    bool HasErrorBar { get; }

    /// <summary>Why there is no order although there is a rate; null otherwise.</summary>
    string? WhyNoOrder { get; }

    /// <summary>What a reader of the bare rate might get wrong; null if nothing.</summary>
    string? Warning { get; }

    /// <summary>What a verdict does not rest on: rows that were left out, and a missing error bar.</summary>
    IEnumerable<string> Caveats { get; }
}
