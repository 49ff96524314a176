using Complex = System.Numerics.Complex;

namespace EquationFree.Checking;

/// <summary>
/// Disturbs the state on both sides of a bifurcation, just beyond its error bar. A multiplier must cross the unit circle between them, at
/// the angle that the label gives and in the sense that the table does.
/// </summary>
/// <param name="curve">The curve.</param>
/// <param name="runs">The simulator.</param>
/// <param name="index">The row. On a curve of folds or of Hopf points, any row is a bifurcation.</param>
internal sealed class Bifurcation(StatedCurve curve, PlainRuns runs, int index)
{
    /// <summary>A pair of a torus point turns by at least this angle in a period, or it would be a fold or a flip.</summary>
    private const double LeastTurn = 1e-3;

    private static readonly Failure Hidden = new(FailureReason.Singular, "noise hides the mode that should cross");

    private readonly StatedRow row = curve.Rows[index];

    // 1 if more modes grow after it than before, and -1 if fewer. Where the table states no change, the row itself is disturbed.
    private readonly int sense = Math.Sign(TableChecks.ChangeAcross(curve, index) ?? 0);

    private RowLabel Kind => curve.Subject switch
    {
        Subject.Folds => RowLabel.LP,
        Subject.HopfPoints => RowLabel.HB,
        _ => row.Label,
    };

    // Over an even number of a map's steps, a flip would look like a fold.
    private Start Start => curve.Setting.TimeStep is { } step && Math.Round(row.Start.Window / step) % 2 == 0
        ? row.Start with { Window = row.Start.Window - step }
        : row.Start;

    public Observation Check()
    {
        var first = Disturbance.For(curve.Setting, row);
        var seen = Look(first, start => start).Then(crossing => Judge(crossing, further: 0) is { Result: Result.Agrees } agreed
            ? agreed
            : Further(first, crossing).Select(further => Judge(crossing, further)));
        return Observation.OrUnchecked(index, Checking.Check.Bifurcation, seen);
    }

    // What the push's own size and the row's other error bars can do to the multiplier.
    private Outcome<double> Further(Disturbance first, Crossing crossing)
    {
        static Vector Parts(Crossing seen) => Vector.Build.Dense([seen.Middle.Real, seen.Middle.Imaginary]);
        return Look(first.Second, start => start).Then(second => crossing.IsSure && second.IsSure
            ? WithinBars.Leeway(curve.Setting, row, Parts(crossing), move => Look(first, move).Select(Parts))
                .Select(leeway => 2 * (second.Middle - crossing.Middle).Magnitude + leeway.L2Norm())
            : Hidden);
    }

    private Outcome<Crossing> Look(Disturbance disturbance, Func<Start, Start> move)
    {
        var distance = sense == 0 ? 0 : Math.Max(row.Reach, disturbance.Size);
        Outcome<(Multiplier Mode, bool IsSure)> Side(int side) => disturbance
            .ModesAt(move(Start).Moved(row.Heading, side * distance), row, curve, runs)
            .Then<(Multiplier, bool)>(modes => Critical(modes) is { } mode ? (mode, HasNoRival(mode, modes)) : Hidden);
        return Side(-1).Then(before => (distance == 0 ? before : Side(1)).Select(after =>
            new Crossing(before.Mode, after.Mode, distance == 0 ? 0 : row.Reach / distance, before.IsSure && after.IsSure)));
    }

    // The multiplier that is nearest to where the label puts one. A mode that is barely known must not stand in for one that is.
    private Multiplier? Critical(Modes modes) => modes.Multipliers.Where(mode => mode.Value.Imaginary >= 0)
        .MinBy(mode => Missed(mode) + mode.Error);

    // Beside faster modes, the one that crosses may be unseen, or too blurred to be picked.
    private bool HasNoRival(Multiplier critical, Modes modes) => modes.AreAll
        && !modes.Multipliers.Any(other => other != critical && other.Value.Imaginary >= 0 && Missed(other) <= other.Error);

    private double Missed(Multiplier mode) => double.Hypot(mode.Growth, AngleMissed(mode.Value));

    private double AngleMissed(Complex multiplier)
    {
        var angle = Math.Abs(multiplier.Phase);
        return Kind switch
        {
            RowLabel.HB when row.Frequency is (var frequency, >= 0 and var error) =>
                Math.Max(0, Math.Abs(angle - Math.Abs(Math.IEEERemainder(frequency * Start.Window, Math.Tau))) - error * Start.Window),
            RowLabel.HB or RowLabel.TR => Math.Max(0, LeastTurn - Math.Min(angle, Math.PI - angle)),
            RowLabel.PD => Math.PI - angle,
            _ => angle,
        };
    }

    private Observation Judge(Crossing crossing, double further)
    {
        var (before, after, error) = (crossing.Before, crossing.After, crossing.Error + further);
        var rise = (after.Growth - before.Growth) / 2;
        var (growth, allowed) = ((after.Growth + before.Growth) / 2, Math.Abs(rise) * crossing.Share + error);
        var angleMissed = Math.Min(AngleMissed(before.Value), AngleMissed(after.Value));
        string Rate(Multiplier mode) => Invariant($"{Math.Log(mode.Value.Magnitude) / Start.Window:g3}");
        var rates = sense == 0 ? $"it is {Rate(before)}" : $"it goes from {Rate(before)} to {Rate(after)} across the error bar";
        var turn = Invariant($"{Math.Abs(crossing.Middle.Phase):g4} radians in {Start.Window:g6}");
        var fault = Math.Abs(growth) > allowed ? $"a growth rate should be zero, but in plain runs {rates}"
            : sense * rise < -error ? $"a growth rate should {(sense > 0 ? "rise" : "fall")} through zero, but in plain runs {rates}"
            : angleMissed > error + (after.Value - before.Value).Magnitude ? $"the mode that crosses turns by {turn}, which does not fit"
            : null;
        return Observation.That(fault is null, index, Checking.Check.Bifurcation, $"At {curve.Place(index)}, {fault}.") with
        {
            Of = "growth rate",
            Seen = Math.Abs(growth) / Start.Window,
            Allowed = allowed / Start.Window,
        };
    }

    /// <param name="Before">The critical multiplier on the side of the row before.</param>
    /// <param name="After">That on the other side.</param>
    /// <param name="Share">The share of the way to each side that the error bar covers.</param>
    /// <param name="IsSure">Whether no other mode could be the one that crosses.</param>
    private sealed record Crossing(Multiplier Before, Multiplier After, double Share, bool IsSure)
    {
        public Complex Middle => (Before.Value + After.Value) / 2;

        public double Error => (Before.Error + After.Error) / 2;
    }
}
