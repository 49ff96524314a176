using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper;

/// <summary>What the report covers of the paper, and the paper's misprints.</summary>
internal static class Appendices
{
    /// <summary>The column of the coverage table that lists patterns for the ids of claims.</summary>
    public const string ClaimsColumn = "Claims";

    public static Appendix Coverage { get; } = Of(
        "Coverage",
        ["Section", "Figure", ClaimsColumn, "Not checked, and why"],
        ["1, 2.1, 2.2", "1 to 3", "", "The figures are sketches, and the text gives definitions and history."],
        ["2.3", "", "theorem.equilibrium theorem.multipliers", ""],
        ["2.4", "", "method.projective.*", ""],
        ["2.5", "", "method.matching", ""],
        ["3, appendix A", "", "theorem.* method.composition method.lifting.*",
            "The proof: systems with exact answers can refute a theorem but not prove it. Derivatives beyond the second, which difference "
                + "quotients lose in round-off."],
        ["4.1", "", "method.explicit.* method.constrained_runs.*", "The comparison of run times that the paper cites from other work."],
        ["4.2", "", "method.diagnostics.* method.healing.* method.ensemble.*", ""],
        ["4.3", "", "", "Chaotic systems and moment maps, on which the paper claims nothing."],
        ["5", "4", "velocity.*", "That other optimal velocity functions give the same diagram, which the paper cites."],
        ["5.1", "5, 6", "regime.*", "The ripple that the paper's own solver adds to the inset of figure 6b."],
        ["5.2", "7", "separation.*", "The authors' own noise, which is not published, nor the v0 of the figure: this report takes 0.884. "
            + "How epsilon varies with N."],
        ["6", "8", "branch.* fold.* uniform.* backward.* direct.*",
            "The fixed step of 0.001. Steps adapt here, and the lifting's reference is renewed until the step no longer matters. Below "
                + "sigma = 0.008 only the direct method is used."],
        ["6.1", "9", "lifting.*", ""],
        ["6.2", "10", "healing.*", ""],
        ["6.2", "11, 12a", "explicit.* implicit.*", "The exact base point, which the paper marks but does not print."],
        ["6.2", "12b, 13", "response.* floquet.*", "How the authors' noise splits into Floquet vectors. For N = 30 there is no jam at v0 = "
            + "0.884, so one of like sigma stands in."],
        ["6.3", "14", "fold_curve.* scan.* cusp.* hopf.*",
            "The curve of folds by the paper's method below sigma = 0.06, where it has left the true fold."],
        ["7", "", "cars.*", "That the number of bursts is independent of N: it holds by construction for a reference that is renewed once "
            + "a point, but not for one that settles, as here. The slow motion of several jams, and richer driver models, which the paper "
            + "leaves open."],
        ["Appendix B", "", "", "It lists the parameters that are used throughout."],
        ["Appendix C", "", "stencil.*", ""]);

    public static Appendix Misprints { get; } = Of(
        "Misprints",
        ["Where", "As printed", "Should be"],
        ["Section 2.5", "t_skip of the order 1/epsilon, with p between 0 and 1", "t_skip of the order epsilon^-p; otherwise p has no part"],
        ["Section 6, the Newton step", "the correction is added", "it is subtracted"],
        ["Section 6, after figure 8", "the fold's (sigma, v0) is (0.88, 0.125)", "that is (v0, sigma), as the caption has it"],
        ["Section 6.3, first paragraph", "the curve of folds is in figure 14a", "it is in figure 14b"],
        ["Appendix C, the mixed derivative in v0", "F with subscript 1, times 1", "F at the eleventh point"]);

    private static Appendix Of(string title, string[] header, params string[][] rows) =>
        new(title, new Table(header.Select((name, i) => Column.Of(name, rows.Select(row => row[i])))));
}
