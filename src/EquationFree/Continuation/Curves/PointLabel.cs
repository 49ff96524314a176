// The namespace is part of the released API. The file lies beside the nodes that carry its labels.
namespace EquationFree.Continuation;

/// <summary>What is special about a point of a curve.</summary>
public enum PointLabel
{
    /// <summary>Nothing.</summary>
    None,

    /// <summary>LP: the branch turns back in the parameter.</summary>
    Fold,

    /// <summary>HB: a complex pair of multipliers crosses the unit circle.</summary>
    Hopf,

    /// <summary>BP: another branch crosses this one.</summary>
    BranchPoint,

    /// <summary>CP: a curve of folds turns back in both parameters.</summary>
    Cusp,

    /// <summary>UZ: a value of the parameter that was asked for.</summary>
    Requested,

    /// <summary>EP: the curve meets a bound.</summary>
    End,

    /// <summary>MX: the last point before the continuation gave up.</summary>
    GaveUp,

    /// <summary>PD: a multiplier of a map, or of a cycle, passes through -1.</summary>
    PeriodDoubling,

    /// <summary>TR: a complex pair of a cycle's multipliers crosses the unit circle.</summary>
    Torus,

    /// <summary>BT: the frequency falls to zero, and a curve of Hopf points ends.</summary>
    BogdanovTakens,
}

/// <summary>The conventional names of special points.</summary>
public static class PointLabels
{
    /// <summary>The label as AUTO abbreviates it; empty for an ordinary point.</summary>
    public static string Code(this PointLabel label) => label switch
    {
        PointLabel.Fold => "LP",
        PointLabel.Hopf => "HB",
        PointLabel.BranchPoint => "BP",
        PointLabel.Cusp => "CP",
        PointLabel.Requested => "UZ",
        PointLabel.End => "EP",
        PointLabel.GaveUp => "MX",
        PointLabel.PeriodDoubling => "PD",
        PointLabel.Torus => "TR",
        PointLabel.BogdanovTakens => "BT",
        _ => "",
    };

    /// <summary>Whether a complex pair of multipliers crosses the unit circle there.</summary>
    internal static bool IsOscillatory(this PointLabel label) => label is PointLabel.Hopf or PointLabel.Torus;

    internal static bool IsBifurcation(this PointLabel label) =>
        label is not (PointLabel.None or PointLabel.Requested or PointLabel.End or PointLabel.GaveUp);
}
