using EquationFree.Solving;

namespace EquationFree.Checking;

/// <summary>Starts a simulator that is not random at a row, and sees whether it moves. Nothing is solved for or subtracted.</summary>
internal sealed class Motion(StatedCurve curve, PlainRuns runs)
{
    /// <summary>A motion below this share of a variable's scale may be round-off that a long run has summed.</summary>
    private const double RoundOff = 1e-10;

    /// <summary>A run still moves if its later half takes it this share of the way to the edge of what is allowed.</summary>
    private const double StillMoving = 0.05;

    /// <summary>Such a run is made again this many times as long, up to the second factor in all.</summary>
    private const int Longer = 4, GreatestLengthening = 64;

    private Setting Setting => curve.Setting;

    /// <summary>The state heals to the stated one and is still there delta later. Each leg of a cycle ends where the next starts.</summary>
    public Observation Rests(int index)
    {
        int[] lengths = curve.Rows[index].SettlesLate ? [2, 1] : [1];
        return Observation.OrUnchecked(index, Check.Rests, Outcomes.First(lengths.Select(windows => Rests(index, windows))));
    }

    /// <summary>After so many windows the state is still the stated one, or the cycle is back where it started.</summary>
    public Observation Stays(int index, int windows)
    {
        var mostWindows = Math.Min(GreatestLengthening * windows, PlainRuns.MostWindows(curve.Rows[index].Start));
        return Observation.OrUnchecked(index, Check.Stays, Stays(index, windows, mostWindows));
    }

    private Outcome<Observation> Rests(int index, int windows)
    {
        var row = curve.Rows[index];
        Outcome<Vector> Offsets(Func<Start, Start> move) => runs.Run([.. row.Legs.Select(leg => (move(leg), runs.NextSeed()))], windows)
            .Select(legs => Joined(row.Cycle is null
                ? legs[0].Skip(row.SettlesLate ? 1 : 0).Select(state => Setting.Difference(state, row.Healed))
                : legs.Select((leg, j) => Setting.Difference(leg[^1], legs[(j + 1) % legs.Length][0]))));
        return Offsets(start => start).Then(offsets => Judge(index, Check.Rests, offsets, row.Noise, Offsets, windows));
    }

    private Outcome<Observation> Stays(int index, int windows, int mostWindows) => Path(index, windows, start => start).Then(path =>
    {
        var row = curve.Rows[index];
        Outcome<Observation> JudgeWith(Vector noise) =>
            Judge(index, Check.Stays, path[^1], noise, move => Path(index, windows, move).Select(moved => moved[^1]), windows);
        var noise = row.Noise + Wobble(path) + Rounding(path, row) / 2;
        var seen = JudgeWith(noise);

        // A solver may take longer steps in a longer run. Its first window then differs from a short run's, and so does each later one.
        if (seen is { Failed: false, Value.Result: Result.Objects })
            return Path(index, windows: 1, start => start).Then(brief => JudgeWith(noise + windows * (path[1] - brief[1]).PointwiseAbs()));

        // The stated growth rate knows nothing of a variable that was left out. So a state that moves on beyond that is given longer.
        var half = windows / 2;
        var relaxing = (path[half] - path[0]).PointwiseAbs() * Math.Exp(row.GrowthRate * half * row.Start.Window);
        var late = (path[^1] - path[half]).PointwiseAbs() - relaxing - Setting.ByVariable(2 * noise);
        var moves = row.Cycle is null && late.PointwiseDivide(Allowed(row, noise)).Maximum() > StillMoving;
        return moves && Longer * windows <= mostWindows ? Outcomes.First([Stays(index, Longer * windows, mostWindows), seen]) : seen;
    });

    // The offset at the end of each window: from the stated state, or on a cycle from where the run healed to.
    private Outcome<Vector[]> Path(int index, int windows, Func<Start, Start> move)
    {
        var row = curve.Rows[index];
        return runs.Run([(move(row.Start), runs.NextSeed())], windows).Select(paths => paths[0]
            .Where((_, look) => look % row.Start.Phases.Count == 0)
            .Select(state => Setting.Difference(state, row.Cycle is null ? row.Healed : paths[0][0])).ToArray());
    }

    private static Vector Joined(IEnumerable<Vector> states) => states.SelectMany(state => state).ToVector();

    // In a long run, an adaptive solver wobbles about a state at rest by its tolerance. A drift is smooth, and the wobble is not.
    private static Vector Wobble(Vector[] path) => Enumerable.Range(0, path.Length - 2).Skip(path.Length / 2 - 1)
        .Select(k => (path[k] - 2 * path[k + 1] + path[k + 2]).PointwiseAbs())
        .Aggregate(0 * path[0], (greatest, bend) => greatest.PointwiseMaximum(bend));

    // A rounded value stands quite still, and then jumps by its last digit.
    private static Vector Rounding(Vector[] path, StatedRow row) => row.Healed.Select((value, i) =>
    {
        var steps = path.Zip(path.Skip(1), (one, next) => Math.Abs(next[i] - one[i])).Distinct().Order().ToList();
        return steps is [0, var least, ..] && least <= PlainRuns.LastDigit * Math.Abs(value) ? least : 0;
    }).ToVector();

    // The offsets are those of one or more states, one after the other.
    private Outcome<Observation> Judge(
        int index, Check check, Vector offsets, Vector noise, Func<Func<Start, Start>, Outcome<Vector>> measure, int windows)
    {
        var row = curve.Rows[index];
        var allowed = Allowed(row, noise);
        var first = Compare(index, check, Greatest(offsets), allowed, windows);
        return first.Result == Result.Agrees
            ? first
            : WithinBars.Leeway(Setting, row, offsets, measure)
                .Select(leeway => Compare(index, check, Greatest(offsets), allowed + Setting.ByVariable(Greatest(leeway)), windows));
    }

    // Both the stated state and the run have the noise.
    private Vector Allowed(StatedRow row, Vector noise) => Setting.ByVariable(row.Errors + 2 * noise + RoundOff * row.Scales);

    // Of each value, over the states.
    private Vector Greatest(Vector offsets) => offsets.Chunk(Setting.Domain.Count).Select(state => state.ToVector().PointwiseAbs())
        .Aggregate((greatest, state) => greatest.PointwiseMaximum(state));

    private Observation Compare(int index, Check check, Vector seen, Vector allowed, int windows)
    {
        var (row, worst) = (curve.Rows[index], seen.PointwiseDivide(allowed).MaximumIndex());
        var (name, time) = (Setting.NameAt(worst), Setting.HealingTime + windows * row.Start.Window);
        var what = row.Cycle is null
            ? Invariant($"{name} should stay at {row.Healed[worst]:g6}, but by t = {time:g6} a plain run is off by {seen[worst]:g3}")
            : Invariant($"the cycle should close, but by t = {time:g6} a plain run misses it by {seen[worst]:g3} in {name}");
        var objection = Invariant($"At {curve.Place(index)}, {what}. The error bars allow {allowed[worst]:g2}.");
        return Observation.That(seen[worst] <= allowed[worst], index, check, objection) with
        {
            Of = name,
            Seen = seen[worst],
            Allowed = allowed[worst],
        };
    }
}
