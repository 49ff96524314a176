using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Direct;

/// <summary>Small helpers for sampling, drawing and summing up what the direct experiments find.</summary>
internal static class Curves
{
    /// <summary>Equal steps from one value to another, both included, rounded so that a table shows short decimals.</summary>
    public static double[] Grid(double first, double last, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(i => Math.Round(first + (last - first) * i / intervals, 10))];

    public static (double, double)[] Graph(this IEnumerable<double> x, Func<double, double> function) =>
        [.. x.Select(at => (at, function(at)))];

    /// <summary>Values against the cars' numbers, from 1.</summary>
    public static (double, double)[] ByCar(this IEnumerable<double> values) => [.. values.Select((value, car) => (car + 1.0, value))];

    /// <summary>How many separate humps the headways have round the ring.</summary>
    /// <param name="headways">The headways.</param>
    /// <param name="height">The level that a hump must reach, as a share of the way from the mean to the greatest headway.</param>
    public static int Jams(this double[] headways, double height = 0)
    {
        var level = double.Lerp(headways.Average(), headways.Max(), height);
        return Enumerable.Range(0, headways.Length).Count(car => headways[car] >= level && headways[(car + 1) % headways.Length] < level);
    }

    public static Quantity Minus(this Quantity left, Quantity right) => new(left.Value - right.Value, left.Error + right.Error);

    /// <summary>A quotient, with the error of the worst case; unknown if the divisor may be zero.</summary>
    public static Quantity Over(this Quantity left, Quantity right)
    {
        var (quotient, least) = (left.Value / right.Value, Math.Abs(right.Value) - right.Error);
        return least > 0 ? new(quotient, (left.Error + Math.Abs(quotient) * right.Error) / least) : Quantity.Unknown;
    }

    /// <summary>The absolute value, with an error bar that does not reach below zero.</summary>
    public static Quantity Size(this Quantity quantity)
    {
        var (size, error) = (Math.Abs(quantity.Value), quantity.Error);
        return error > size ? new((size + error) / 2, (size + error) / 2) : new(size, error);
    }

    /// <summary>The orders of magnitude in a ratio, with the error of the worst case.</summary>
    public static Quantity Orders(this Quantity ratio) => new(Math.Log10(ratio.Value), -Math.Log10(1 - ratio.Error / ratio.Value));

    /// <summary>The greatest size among the quantities, with their greatest error; unknown if one of them is.</summary>
    public static Quantity GreatestSize(this IEnumerable<Quantity> quantities) => quantities.Aggregate(
        Quantity.Exact(0), (greatest, next) => new(Math.Max(greatest.Value, Math.Abs(next.Value)), Math.Max(greatest.Error, next.Error)));
}
