using EquationFree.Verification.Claims;

namespace EquationFree.Studies.Paper.Direct.Waves;

/// <summary>Error estimates for results so well converged that two resolutions may agree by the luck of rounding.</summary>
internal static class Refinement
{
    /// <summary>The rounding error allowed for in v0 and in a rate: a few hundred units in the last place of numbers near one.</summary>
    public const double RoundOff = 1e-13;

    /// <summary>That allowed for in sigma or h found as a root, where a slope of 1e-3 magnifies it.</summary>
    public const double RootRoundOff = 1e-10;

    public static Quantity Of(double value, double refined, double roundOff = RoundOff) =>
        new(value, Quantity.FromRefinement(value, refined).Error + roundOff);
}
