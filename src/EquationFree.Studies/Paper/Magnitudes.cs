using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper;

/// <summary>The rule by which the paper's orders of magnitude are held.</summary>
internal static class Magnitudes
{
    public const string Reason = "An order of magnitude is held to half a decade.";

    /// <summary>The root of ten, to the digits that matter.</summary>
    private const double HalfDecade = 3.16;

    public static Expectation Of(double power) => From(power, power);

    public static Expectation From(double least, double greatest) => Expectation.Between(HalfDecade * least / 10, HalfDecade * greatest);

    /// <summary>For a quantity that counts orders of magnitude.</summary>
    public static Expectation Count(int orders) => Expectation.Within(orders, 0.5);
}
