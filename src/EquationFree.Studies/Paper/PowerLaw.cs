using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper;

/// <summary>Fits a power to values that follow no exact power law.</summary>
internal static class PowerLaw
{
    /// <summary>The power of x in y. Its error covers the power between any two neighbours.</summary>
    public static Quantity Of(double[] x, double[] y)
    {
        var power = MathNet.Numerics.Fit.Power(x, y).B;
        var local = Enumerable.Range(1, x.Length - 1).Select(i => Math.Log(y[i] / y[i - 1]) / Math.Log(x[i] / x[i - 1]));
        return new(power, local.Max(one => Math.Abs(one - power)));
    }
}
