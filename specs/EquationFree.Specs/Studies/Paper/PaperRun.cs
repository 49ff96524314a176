using EquationFree.Studies.Paper;
using EquationFree.Studies.Paper.Direct;
using EquationFree.Studies.Paper.Jam;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Paper;

/// <summary>One run of the study that <c>reproduce</c> runs, for all the fixtures that look at it.</summary>
internal static class PaperRun
{
    private static readonly Experiment[] Kept =
    [
        JamBranch.Traced, TwoParameters.Scan, TwoParameters.FoldCurve, StepErrors.Measured, Witness.Branch, Witness.FoldCurve,
        Witness.Orbit,
    ];

    private static readonly Lazy<(StudyResult Result, Notebook Keeper)> Run = new(() =>
    {
        Notebook keeper = null;
        var keep = new Experiment("keep the results", notebook => keeper = notebook, Kept);
        return ((Study with { Experiments = [.. Study.Experiments, keep] }).Run(), keeper);
    });

    public static Study Study { get; } = PaperStudy.Create();

    public static StudyResult Result => Run.Value.Result;

    /// <summary>What one of the costly experiments yielded in that run.</summary>
    public static T ResultOf<T>(Experiment<T> experiment) => Run.Value.Keeper.ResultOf(experiment);

    /// <summary>What a piece of an experiment records.</summary>
    public static StudyResult Of(Action<Notebook> work, int jobs = 1)
    {
        var result = new Study("", []) { Experiments = [new("work", work)] }.Run(new RunOptions { Jobs = jobs });
        Assert.That(result.Failures, Is.Empty);
        return result;
    }
}
