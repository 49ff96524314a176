using EquationFree.Verification.Figures;
using ScottPlot;

namespace EquationFree.Reporting.Figures;

/// <summary>Colours that colour-blind readers can tell apart.</summary>
internal static class Palette
{
    public static readonly Color Ink = Color.FromHex("#1a1a1a");
    public static readonly Color Grid = Color.FromHex("#ececec");

    // Okabe and Ito, "Color Universal Design", with grey for their yellow, which is too faint on white.
    private static readonly Color[] Distinct = Color.FromHex(["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#808080"]);

    /// <summary>A colour for each series: distinct ones while they last, and otherwise a ramp from dark to light.</summary>
    public static Color[] For(IReadOnlyList<Series> series)
    {
        var indices = series.Select((one, place) => one.Colour ?? place).ToList();
        var used = indices.Where(index => index >= 0).Distinct().Order().ToList();
        var ramp = new ScottPlot.Colormaps.Viridis();
        return [.. indices.Select(index =>
            index < 0 ? Ink
            : used[^1] < Distinct.Length ? Distinct[index]
            : used.Count <= Distinct.Length ? Distinct[used.BinarySearch(index)]
            : ramp.GetColor(0.88 * used.BinarySearch(index) / (used.Count - 1)))];
    }
}
