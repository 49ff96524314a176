using MathNet.Numerics;

namespace EquationFree.Studies.Paper.Method;

internal static class Grid
{
    public static double[] Linear(double first, double last, int count) => Generate.LinearSpaced(count, first, last);

    public static double[] Geometric(double first, double ratio, int count) =>
        [.. Enumerable.Range(0, count).Select(k => first * Math.Pow(ratio, k))];
}
