using EquationFree.Verification.Claims;

namespace EquationFree.Verification.Rates;

/// <summary>What may be expected of an order or a rate. An interval that an error meets without falling at all is refused.</summary>
internal static class OrderCheck
{
    public static Expectation Within(double order, double within)
    {
        AtLeast(order - within);
        return Expectation.Within(order, within);
    }

    public static Expectation AtLeast(double order) => order > 0
        ? Expectation.AtLeast(order)
        : throw new InputException(Invariant(
            $"This would accept the order {order:g5}, at which errors do not fall. An order is above zero, for a step and a count alike."));

    public static Expectation RateWithin(double rate, double within) => rate == 0 || within < Math.Abs(rate)
        ? Expectation.Within(rate, within)
        : throw new InputException(Invariant($"A rate of {rate:g5} ± {within:g3} includes 0, so errors that do not change would pass."));

    /// <summary>The order in a sentence, or why there is none; null where the rate's own account says that.</summary>
    public static string? Describe(IRate rate) => !rate.Order.IsKnown ? rate.WhyNoOrder
        : rate is RateFit { Problem: not null }
            ? Invariant($"In the finest rows, the order is {rate.Order.Value:g2} ± {rate.Order.Error:g2}.")
        : Invariant($"The order is {rate.Order.Value:g5}")
            + (rate.HasErrorBar ? Invariant($" ± {rate.Order.Error:g2}") : ", with no error bar")
            + (rate.Order.Value > 0 ? "." : ": the error does not fall under refinement.");

    /// <summary>The rows that a verdict does not rest on, in a sentence; none if it rests on all.</summary>
    public static IEnumerable<string> LeftOut(int rows, IEnumerable<int> used) =>
        Enumerable.Range(0, rows).Except(used).Select(row => Invariant($"{row + 1}")).ToList() is { Count: > 0 } left && left.Count < rows
            ? [$"Not used: {(left.Count == 1 ? "row" : "rows")} {Tables.Wording.List(left)}."]
            : [];
}
