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

    /// <summary>How many separate stretches of the ring have headways below the mean.</summary>
    public static int Jams(this double[] headways)
    {
        var mean = headways.Average();
        return Enumerable.Range(0, headways.Length).Count(car => headways[car] >= mean && headways[(car + 1) % headways.Length] < mean);
    }

    public static Quantity Minus(this Quantity left, Quantity right) => new(left.Value - right.Value, left.Error + right.Error);

    /// <summary>A quotient, with the error of the worst case; unknown if the divisor may be zero.</summary>
    public static Quantity Over(this Quantity left, Quantity right)
    {
        var (quotient, least) = (left.Value / right.Value, Math.Abs(right.Value) - right.Error);
        return least > 0 ? new(quotient, (left.Error + Math.Abs(quotient) * right.Error) / least) : Quantity.Unknown;
    }

    /// <summary>The greatest size among the quantities, with their greatest error; unknown if one of them is.</summary>
    public static Quantity GreatestSize(this IEnumerable<Quantity> quantities) => quantities.Aggregate(
        Quantity.Exact(0), (greatest, next) => new(Math.Max(greatest.Value, Math.Abs(next.Value)), Math.Max(greatest.Error, next.Error)));
}
