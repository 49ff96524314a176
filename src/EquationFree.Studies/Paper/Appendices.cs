using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Paper;

/// <summary>What the report covers of the paper, and the paper's misprints.</summary>
internal static class Appendices
{
    public static Appendix Coverage { get; } = Of(
        "Coverage",
        ["Part", "Claims", "Not checked, and why"],
        [.. Contents.Rows.Select(row => new[] { row.Part.Place, row.Part.Claims, row.NotChecked })]);

    public static Appendix Misprints { get; } = Of(
        "Misprints",
        ["Where", "As printed", "Should be"],
        ["Section 2.5", "t_skip of the order 1/epsilon, with p between 0 and 1", "t_skip of the order epsilon^-p; otherwise p has no part"],
        ["Section 3.1, after assumption 1", "the derivatives of the flow M_0 decay like exp(-K_0 t)",
            "their differences from the derivatives of the limit g_0 do. Along the slow manifold the flow does not contract"],
        ["Section 6, the Newton step", "the correction is added", "it is subtracted"],
        ["Section 6, after figure 8", "the fold's (sigma, v0) is (0.88, 0.125)", "that is (v0, sigma), as the caption has it"],
        ["Section 6.3, the Hopf formula", "j runs from 1 to N - 1", "without j = N/2, where it divides by zero. The paper uses 1 to 4"],
        ["Appendix C, the mixed derivative in v0", "F with subscript 1, times 1", "F at the eleventh point"]);

    private static Appendix Of(string title, string[] header, params string[][] rows) =>
        new(title, new Table(header.Select((name, i) => Column.Of(name, rows.Select(row => row[i])))));
}
