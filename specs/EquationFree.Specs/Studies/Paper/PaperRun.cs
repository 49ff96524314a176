using EquationFree.Studies.Paper;
using EquationFree.Verification.Running;

namespace EquationFree.Specs.Studies.Paper;

/// <summary>One run of the study that <c>reproduce</c> runs, for all the fixtures that look at it.</summary>
internal static class PaperRun
{
    private static readonly Lazy<StudyResult> Run = new(() => Study.Run());

    public static Study Study { get; } = PaperStudy.Create();

    public static StudyResult Result => Run.Value;

    /// <summary>What a piece of an experiment records.</summary>
    public static StudyResult Of(Action<Notebook> work, int jobs = 1)
    {
        var result = new Study("", []) { Experiments = [new("work", work)] }.Run(new RunOptions { Jobs = jobs });
        Assert.That(result.Failures, Is.Empty);
        return result;
    }
}
