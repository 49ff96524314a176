using EquationFree.Checking;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;
using EquationFree.Verification.Running;
using EquationFree.Verification.Tables;

namespace EquationFree.Studies.Coarse;

/// <summary>The claim that plain runs bear out some curves, with a table and a plot of what the checker saw.</summary>
internal static class DirectClaim
{
    public const string Id = "audit.direct";

    /// <summary>A logarithmic axis has no zero, so smaller shares of what is allowed are drawn at this one.</summary>
    private const double LeastDrawn = 1e-6;

    public static Claim On(Experiment experiment) =>
        new(Id, "Plain runs of the simulator bear out what each curve states.", experiment, Expectation.Within(0, 0))
        {
            Kind = ClaimKind.Check,
            Source = "The direct checks",
            ToleranceReason = "The number of statements that plain runs contradict, beyond the error bars and the noise.",
            Figure = Id,
            Table = Id,
        };

    /// <param name="notebook">Where the claim's quantity goes.</param>
    /// <param name="curves">What the checker saw of each curve; null for one that could not be handed to it.</param>
    public static void Record(Notebook notebook, IReadOnlyList<(string Name, Findings? Findings)> curves)
    {
        var all = curves.SelectMany(curve => (curve.Findings?.Observations ?? []).Select(seen => (Curve: curve.Name, Seen: seen))).ToList();
        notebook.Record(Id, new Table(
            Column.Of("curve", all.Select(each => each.Curve)),
            Column.Of("row", all.Select(each => each.Seen.Row + 1.0)),
            Column.Of("check", all.Select(each => Lower(each.Seen.Check))),
            Column.Of("result", all.Select(each => Lower(each.Seen.Result))),
            Column.Of("of", all.Select(each => each.Seen.Of)),
            Column.Of("seen", all.Select(each => each.Seen.Seen)),
            Column.Of("allowed", all.Select(each => each.Seen.Allowed)),
            Column.Of("remark", all.Select(each => each.Seen.Says ?? ""))));
        notebook.Record(Draw([.. all.Select(each => each.Seen)]));
        notebook.Record($"{Id}.runs", Quantity.Exact(curves.Sum(curve => curve.Findings?.Bursts ?? 0)));
        notebook.Record($"{Id}.time", Quantity.Exact(curves.Sum(curve => curve.Findings?.SimulatedTime ?? 0)));

        // A curve of which no run was answered has not been checked.
        var objections = all.FindAll(each => each.Seen.Result == Result.Objects);
        var untried = curves.Where(curve => curve.Findings?.Observations.Any(seen => double.IsFinite(seen.Seen)) != true).ToList();
        notebook.Record(Id, new Quantity(objections.Count, objections.Count == 0 && untried.Count > 0 ? double.NaN : 0));
        List<string> caveats = [.. curves.SelectMany(curve => Caveats(curve.Name, curve.Findings))];
        string[] remarks =
        [
            .. objections.Select(each => $"{each.Curve}: {each.Seen.Says}"),
            .. objections.Take(1).Select(each => Remedy(each.Seen.Check)),
            .. untried.Where(_ => objections.Count == 0).Select(curve => $"No run could be made on {curve.Name}."),
            .. caveats,
        ];
        notebook.Qualify(Id, caveats);
        if (remarks.Length > 0)
            notebook.Remark(Id, string.Join('\n', remarks));
    }

    private static string Lower<T>(T value) where T : struct, Enum => value.ToString().ToLowerInvariant();

    private static IEnumerable<string> Caveats(string curve, Findings? findings)
    {
        var observations = findings?.Observations ?? [];
        var told = observations.Where(seen => seen is { Result: Result.Agrees, Says: not null }).Select(seen => $"{curve}: {seen.Says}");
        var left =
            from seen in observations
            where seen.Result == Result.Unchecked
            group seen by seen.Says into same
            let what = string.Join(" or ", same.Select(seen => Question(seen.Check)).Distinct())
            select $"{curve}: {what} was not checked at {Wording.Count(same.DistinctBy(seen => seen.Row).Count(), "row")}: {same.Key}.";
        return told.Concat(left);
    }

    private static string Question(Check check) => check switch
    {
        Check.Rests => "whether the state rests",
        Check.Stays => "whether a stable state stays",
        Check.Stability => "the stability",
        Check.Bifurcation => "the bifurcation",
        Check.End => "the end",
        _ => "the cycle",
    };

    private static string Remedy(Check check) => check switch
    {
        Check.Rests or Check.Stays => "Something may change more slowly than t_skip lets on. Lengthen t_skip, or add that as a variable.",
        Check.Stability or Check.Bifurcation =>
            "A slow variable may be missing, or two bifurcations may lie too close. Lengthen t_skip, or narrow the range to that place.",
        Check.End => "The search may have lost the curve. Shorten max_step, or allow a random simulator more runs.",
        _ => "Start from a state on the cycle that you mean, with its least period.",
    };

    private static Figure Draw(List<Observation> observations)
    {
        var series =
            from seen in observations
            where double.IsFinite(seen.Seen / seen.Allowed)
            group (seen.Row + 1.0, Math.Max(LeastDrawn, seen.Seen / seen.Allowed)) by seen.Check into kind
            orderby kind.Key
            select new Series(Lower(kind.Key), [.. kind], Line.None, kind.Key == Check.Rests ? Marker.Dot : Marker.Circle);
        return new Figure(
            Id,
            "How far plain runs are from what each row states, as a share of what its error bars and the noise allow. Less than a "
            + "millionth is drawn at the bottom.",
            AuditClaims.Plot("seen over allowed", [.. series], "limit", 1));
    }
}
