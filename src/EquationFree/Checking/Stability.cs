namespace EquationFree.Checking;

/// <summary>Disturbs a row, and sees whether that dies or grows as the table says.</summary>
internal sealed class Stability(StatedCurve curve, PlainRuns runs)
{
    private static readonly Failure Hidden = new(FailureReason.Singular, "noise hides some of the modes");

    public Observation At(int index)
    {
        var first = Disturbance.For(curve.Setting, curve.Rows[index]);
        var seen = Leading(index, first, start => start).Then(mode => Judge(index, mode, mode.Error) is { Result: Result.Agrees } agreed
            ? agreed
            : Allowance(index, first, mode).Select(allowed => Judge(index, mode, allowed)));
        return Observation.OrUnchecked(index, Check.Stability, seen);
    }

    // One mode that surely grows makes a state unstable. To call it stable takes all of them.
    private Outcome<Multiplier> Leading(int index, Disturbance disturbance, Func<Start, Start> move)
    {
        var row = curve.Rows[index];
        return disturbance.ModesAt(move(row.Start), row, curve, runs).Then<Multiplier>(modes =>
        {
            var leading = modes.Multipliers.MaxBy(mode => row.Unstable == 0 ? mode.Growth - mode.Error : mode.Growth + mode.Error);
            if (leading is null)
                return row.Unstable == 0 ? new Multiplier(0, 1) : Hidden;
            return row.Unstable == 0 || modes.AreAll || leading.Growth + leading.Error >= 0 ? leading : Hidden;
        });
    }

    private Outcome<double> Allowance(int index, Disturbance first, Multiplier mode) =>
        Leading(index, first.Second, start => start).Then(second => WithinBars
            .Leeway(curve.Setting, curve.Rows[index], Vector.Build.Dense([mode.Growth]), move =>
                Leading(index, first, move).Select(moved => Vector.Build.Dense([moved.Growth])))
            .Select(leeway => mode.Error + 2 * (second.Value - mode.Value).Magnitude + leeway[0]));

    private Observation Judge(int index, Multiplier leading, double allowed)
    {
        var row = curve.Rows[index];
        var wrongWay = row.Unstable == 0 ? leading.Growth : -leading.Growth;
        var (stated, fate) = row.Unstable == 0 ? ("stable", "grows") : ("unstable", "dies away");
        var rate = Math.Log(leading.Value.Magnitude) / row.Start.Window;
        var objection = $"At {curve.Place(index)}, the state is said to be {stated}, "
            + Invariant($"but in plain runs a disturbance {fate}, at the rate {rate:g3}.");
        return Observation.That(wrongWay <= allowed, index, Check.Stability, objection) with
        {
            Of = "growth rate",
            Seen = Math.Max(0, wrongWay) / row.Start.Window,
            Allowed = allowed / row.Start.Window,
        };
    }
}
