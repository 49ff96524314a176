using EquationFree.Coarse;
using EquationFree.Continuation;
using EquationFree.Continuation.Curves;

namespace EquationFree.Auditing;

/// <summary>Finds a healing time to suggest. The audited points propose one, and it is then tried on the whole curve.</summary>
internal static class HealingAdvice
{
    /// <summary>Each trial costs as much as the curve did, so only the proposed time and the next are tried.</summary>
    private const int MostTrials = 2;

    /// <summary>For a field, this share of delta is tried first.</summary>
    private const double BriefShare = 0.04;

    public static double? For(BranchAudit audit, PointAuditor auditor)
    {
        if (!audit.Moves || !audit.Points.All(auditor.Settles))
            return null;

        // A point settles from the last but one of its times. If all hold as they are, other liftings may still need more healing.
        var first = Math.Max(0, audit.Points.Max(point => point.Healing.Count) - 2);
        return Brief(audit.Branch.Expedition.Problem).Concat(auditor.HealingTimes.Skip(first)).Take(MostTrials)
            .Cast<double?>().FirstOrDefault(time => IsSound(audit, time!.Value));
    }

    // A field's delta is long, so that few modes outlast it. Its hidden variables settle far sooner, and its unstable modes run away in
    // so long a healing time.
    private static IEnumerable<double> Brief(Problem problem)
    {
        var time = new Clock(problem.Stepper, problem.Delta).RoundUp(BriefShare * problem.Delta);
        return problem.Layout.HasFields && time >= 2 * problem.Stepper.HealingTime && time < problem.Delta ? [time] : [];
    }

    /// <summary>
    /// Whether the curve under a healing time passes its audit, with counts that are in no doubt and that do not change under more
    /// healing still. They may differ from the present counts, which are the ones in question.
    /// </summary>
    private static bool IsSound(BranchAudit audit, double time)
    {
        var (expedition, tried) = (audit.Branch.Expedition, Under(audit.Branch.Expedition, time));
        var again = tried.Failure is null ? new BranchAudit(tried, audit.Options with { IsTrial = true }) : null;
        if (again is not { Passed: true })
            return false;
        var kinds = expedition.Problem.Bifurcations;
        bool Agrees(Branch other) => other.Failure is null && kinds.All(kind => other.Labelled(kind).Count == tried.Labelled(kind).Count);
        return kinds.All(kind => again.Count(kind).Doubt is null)
            && (Agrees(audit.Branch) || Agrees(Under(expedition, Clock.Longer(time, expedition.Problem.Delta))));
    }

    private static Branch Under(Expedition expedition, double time) => (expedition with
    {
        Problem = expedition.Problem.WithHealing(time),
        Options = expedition.Options with { Progress = null, ChordTolerance = null },
    }).Run();
}
