using EquationFree.Verification.Claims;
using EquationFree.Verification.Running;

namespace EquationFree.Verification.Golden;

/// <summary>The experiment that holds the table of another to its golden.</summary>
internal sealed class GoldenExperiment(string name, Action<Notebook> run, Experiment survey, Experiment source, Func<string?> received)
    : Experiment(name, run, survey, source)
{
    public Experiment Source => source;

    /// <summary>The file in which its last run left the table for review, if it did.</summary>
    public string? Received => received();
}

/// <summary>Notes in each table that awaits review which claims on it failed in the same run, so that accepting it can warn.</summary>
internal static class GoldenDoubts
{
    public static void Record(StudyResult result)
    {
        foreach (var golden in result.Claims.Select(each => each.Claim.Experiment).OfType<GoldenExperiment>())
        {
            var doubts = result.Claims.Where(each => !each.IsAsExpected && RestsOn(each.Claim, golden.Source))
                .Select(each => $"{each.Claim.Id} was {each.Verdict.ToString().ToLowerInvariant()}").ToList();
            if (doubts.Count > 0 && golden.Received is { } path)
                GoldenFile.AddDoubts(path, doubts);
        }
    }

    /// <summary>A check, such as the audit's, is made by an experiment of its own, on the table or on what that is made from.</summary>
    private static bool RestsOn(Claim claim, Experiment source) => claim.Experiment == source
        || (claim is { Kind: ClaimKind.Check, Experiment: not GoldenExperiment }
            && claim.Experiment.Needs.Intersect([source, .. source.Needs]).Any());
}
