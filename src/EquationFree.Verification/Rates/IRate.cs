using EquationFree.Verification.Claims;

namespace EquationFree.Verification.Rates;

/// <summary>A measured rate, from errors or from values.</summary>
internal interface IRate
{
    /// <summary>The rate in x, with its sign.</summary>
    Quantity Rate { get; }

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
