using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Jam;
using EquationFree.Studies.Paper.Method;
using EquationFree.Verification.Running;

namespace EquationFree.Studies.Paper;

/// <summary>The claims of Marschler, Sieber, Berkemer, Kawamoto and Starke (2014), as a study.</summary>
public static class PaperStudy
{
    /// <summary>The study that <c>eqfree reproduce</c> runs, with its claims in about the order of the paper.</summary>
    public static Study Create() => new(
        "Implicit methods for equation-free analysis, recomputed",
        [
            .. MethodClaims.All,
            .. VelocityFunction.Claims,
            .. TwoRegimes.Claims,
            .. TimeScales.Claims,
            .. BifurcationDiagram.Claims,
            .. JamBranch.Claims,
            .. BranchStability.Claims,
            .. JamShapes.Claims,
            .. LiftingStudy.Claims,
            .. OtherLiftings.Claims,
            .. HealingTimes.Claims,
            .. StepErrors.Claims,
            .. FloquetResponse.Claims,
            .. FloquetBand.Claims,
            .. TwoParameters.Claims,
            .. CuspAndFolds.Claims,
            .. ThroughTheCusp.Claims,
            .. HopfCurves.Claims,
            .. CarCounts.Claims,
            .. AppendixStencil.Claims,
            .. ErrorBars.Claims,
            PlainRunsOfTheRing.Claim,
        ])
    {
        Introduction =
            "This report checks C. Marschler, J. Sieber, R. Berkemer, A. Kawamoto and J. Starke, Implicit Methods for Equation-Free "
            + "Analysis, SIAM J. Appl. Dyn. Syst. 13(3), 1202-1238, 2014. The method is tried on systems with exact answers, and the "
            + "traffic results against travelling waves that are computed without it. Claims paraphrase the paper, and each of its "
            + "statements counts once. Our copy has the text and the captions, but no figures. Where a statement leans on something that "
            + "only a figure would show, such as a base point or the range of an axis, that is varied, and the report gives the range of "
            + "the results. An inconclusive verdict is then no fault of the paper's. Figures are numbered in the order of the captions.",
        FrontPage = new(
            "The paper holds.",
            "Its theorem holds on systems with exact answers, and its traffic diagram matches an independent computation. Two details "
            + "are refuted, and no conclusion rests on either: the third digit of the fold, and the stability of the very smallest jams. "
            + "The inconclusive statements depend on choices that the text leaves open. Our copy has no figures, which might settle them.",
            BifurcationDiagram.Lead,
            [.. Contents.Rows.Select(row => row.Part)]),

        // The long chains of bursts start first, so that no core waits for them at the end.
        Experiments = [ThroughTheCusp.Longest, TwoParameters.FoldCurve, JamBranch.Traced, ThroughTheCusp.Shorter],
        Appendices = [Appendices.Coverage, Appendices.Misprints],
    };
}
