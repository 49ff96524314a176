namespace EquationFree.Coarse;

/// <summary>How a burst gives the coarse time derivative, and the explicit Runge-Kutta method that is built on it.</summary>
/// <param name="SlopeWeights">The derivative times delta, from evenly spaced values between t_skip and t_skip + delta.</param>
/// <param name="Anchor">Which of those values the derivative belongs to.</param>
/// <param name="Stages">The rows of the tableau after the first. The last gives the new point, whose slope opens the next step.</param>
/// <param name="ErrorWeights">The difference from the embedded method; empty if there is none.</param>
/// <param name="Order">The order of convergence in the step.</param>
internal sealed record ProjectiveScheme(double[] SlopeWeights, int Anchor, double[][] Stages, double[] ErrorWeights, int Order)
{
    /// <summary>The paper's scheme (section 2.4): Euler's step along the chord from t_skip to t_skip + delta.</summary>
    public static ProjectiveScheme Euler { get; } = new([-1, 1], Anchor: 0, [[1]], [], Order: 1);

    /// <summary>
    /// The pair of orders 5 and 4 of Dormand and Prince (1980). A chord would leave an error of first order in delta, so the slope is the
    /// five-point central difference at the middle of the burst. A one-sided formula would amplify noise six times as much.
    /// </summary>
    public static ProjectiveScheme DormandPrince { get; } = new(
        [1.0 / 3, -8.0 / 3, 0, 8.0 / 3, -1.0 / 3],
        Anchor: 2,
        [
            [1.0 / 5],
            [3.0 / 40, 9.0 / 40],
            [44.0 / 45, -56.0 / 15, 32.0 / 9],
            [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
            [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
            [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
        ],
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40],
        Order: 5);

    public double[] Times(double healingTime, double delta) =>
        [.. SlopeWeights.Select((_, k) => healingTime + delta * k / (SlopeWeights.Length - 1))];
}
