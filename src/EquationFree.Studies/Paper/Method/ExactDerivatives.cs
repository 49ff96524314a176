using MathNet.Numerics.Differentiation;

namespace EquationFree.Studies.Paper.Method;

/// <summary>The derivatives of a map in closed form, to about 1e-11, by a route that shares no code with the stepper's.</summary>
/// <param name="First">dy_i / dx_j, with the last index running fastest.</param>
/// <param name="Second">d^2 y_i / (dx_j dx_k), likewise.</param>
internal sealed record ExactDerivatives(double[] First, double[] Second)
{
    private const double Step = 0.01;
    private static readonly double[] Weights = new FiniteDifferenceCoefficients(7).GetCoefficients(center: 3, order: 1);

    public static ExactDerivatives Of(Func<double[], double[]> map, double[] x) =>
        new(Differentiate(map)(x), Differentiate(Differentiate(map))(x));

    private static Func<double[], double[]> Differentiate(Func<double[], double[]> map) => x =>
    {
        double[][] Along(int j) => [.. Weights.Select((_, k) => map([.. x.Select((value, i) => i == j ? value + (k - 3) * Step : value)]))];
        var lines = x.Select((_, j) => Along(j)).ToArray();
        return [.. lines[0][0].SelectMany((_, i) => lines.Select(line => line.Zip(Weights, (y, weight) => y[i] * weight).Sum() / Step))];
    };
}
