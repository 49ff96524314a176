using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper;

/// <summary>The paper's sections and figures in their order, each with the claims on it and with what is not checked.</summary>
internal static class Contents
{
    public static IReadOnlyList<(Part Part, string NotChecked)> Rows { get; } =
    [
        Row("Sections 1 to 2.2", "Definitions, and the sketches of figures 1 to 3", "", "They claim nothing that later sections do not."),
        Row("Section 2.3", "Equilibria and their stability", "theorem.equilibrium theorem.multipliers"),
        Row("Section 2.4", "Projective integration", "method.projective.*"),
        Row("Section 2.5", "Matching the restriction", "method.matching*"),
        Row("Section 3", "The convergence theorem",
            "theorem.davis_skodje* theorem.random_systems theorem.step theorem.*_derivative theorem.uniform method.composition "
                + "method.lifting.*",
            "The proof in appendix A: systems with exact answers can refute a theorem but not prove it. Derivatives beyond the second, "
                + "which difference quotients lose in round-off."),
        Row("Section 4.1", "The explicit scheme", "method.explicit.* method.constrained_runs.*",
            "The comparison of run times that the paper cites from other work."),
        Row("Section 4.2", "Testing the assumptions", "method.diagnostics.* method.healing.* method.ensemble.*"),
        Row("Section 4.3", "Chaotic and stochastic systems", "", "The paper claims nothing on them."),
        Row("Figure 4", "The optimal velocity", "velocity.*",
            "That other optimal velocity functions give the same diagram, which the paper cites."),
        Row("Figures 5, 6", "Free flow and a jam", "regime.*", "The ripple that the paper's own solver adds to the inset of figure 6b."),
        Row("Figure 7", "A jam recovers from noise", "separation.* floquet.epsilon",
            "The authors' own run, whose noise we do not have. How epsilon varies with N."),
        Row("Figure 8", "The bifurcation diagram",
            "branch.* fold.* uniform.* backward.* direct.fold.* direct.*_jam.* direct.onset direct.profile.* hopf.j1.v0",
            "The fixed step of 0.001. Steps adapt here, and the lifting's reference is renewed until the step no longer matters. Below "
                + "sigma = 0.008 the jam is only computed directly."),
        Row("Figure 9", "The choice of lifting", "lifting.*"),
        Row("Figure 10", "The healing time", "healing.* floquet.slow"),
        Row("Figure 11", "The explicit step's error", "explicit.*", "The authors' own base point, which their figure 8 marks."),
        Row("Figure 12", "The implicit step's error", "implicit.* response.*"),
        Row("Figure 13", "The Floquet spectrum", "floquet.lead floquet.band.* floquet.gap floquet.vectors.*",
            "How the authors' noise splits into Floquet vectors. For N = 30 there is no jam at v0 = 0.884, so a similar one stands in."),
        Row("Figure 14", "Folds in two parameters",
            "fold_curve.* scan.* cusp.* direct.small_fold.* hopf.formula hopf.higher_modes hopf.mode_count",
            "The curve of folds at t_skip = 300 below sigma = 0.06, where it has left the true fold."),
        Row("Section 7", "Other numbers of cars", "cars.*",
            "The slow motion of several jams, and richer driver models, which the paper leaves open."),
        Row("Appendix B", "The parameters", "", "They are used throughout."),
        Row("Appendix C", "Difference formulas", "stencil.*"),
        Row("This report", "Our own error bars and curves", "errors.* audit.direct"),
    ];

    private static (Part, string) Row(string place, string subject, string claims, string notChecked = "") =>
        (new Part(place, subject, claims), notChecked);
}
