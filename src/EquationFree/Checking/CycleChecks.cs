using EquationFree.Solving;
using MathNet.Numerics.Interpolation;

namespace EquationFree.Checking;

/// <summary>Sees whether a cycle has the stated extremes, and whether the curve starts with the cycle that was asked for.</summary>
internal sealed class CycleChecks(StatedCurve curve, PlainRuns runs)
{
    /// <summary>The period of a Hopf point or of a guess may differ from that of its cycle by this factor.</summary>
    private const double PeriodLeeway = 1.5;

    /// <summary>
    /// A guess is left to the simulator's own motion for so many of its periods, which is as long as the search leaves it.
    /// </summary>
    private const int SettlingPeriods = 18;

    /// <summary>A run has settled on a cycle if their extremes agree to this share of the cycle's size.</summary>
    private const double Settled = 0.02;

    /// <summary>A cycle that has shrunk to its Hopf point counts as this share of a scale across, for the Hopf point's own error.</summary>
    private const double LeastSize = 1e-3;

    /// <summary>
    /// An end is extrapolated only from a cycle that differs from itself half a period later by less than this share of a scale.
    /// </summary>
    private const double NearTip = 0.5;

    /// <summary>A run goes through the stated extremes, as nearly as its looks can tell, and not beyond them.</summary>
    public Observation HasItsExtremes(int index) => Observation.OrUnchecked(index, Check.Cycle, Path(index).Select(path =>
    {
        var row = curve.Rows[index];
        var (place, stated, seen, allowed) = Extremes(row, [.. path.Select(look => look.State)])
            .MaxBy(each => Math.Abs(each.Seen - each.Stated) / each.Allowed);
        var name = curve.Setting.NameAt(place);
        var objection = Invariant($"At {curve.Place(index)}, {name} should turn at {stated:g6}, but in a plain run it turns at {seen:g6}.");
        return Observation.That(Math.Abs(seen - stated) <= allowed, index, Check.Cycle, objection) with
        {
            Of = name,
            Seen = Math.Abs(seen - stated),
            Allowed = allowed,
        };
    }));

    /// <summary>Toward a Hopf point, or a cycle of half the period, the change over half a period falls to zero.</summary>
    public Observation ShrinksToward(int tip)
    {
        var inward =
            Enumerable.Range(0, curve.Rows.Count).Where(index => curve.Rows[index].CanBeRun).OrderBy(index => Math.Abs(index - tip));
        if (inward.Take(2).ToList() is not [var last, var before])
            return new Observation(tip, Check.End, Result.Unchecked, "the curve has too few cycles");
        var objection = $"The cycles are said to end at {curve.Place(tip)}, but in plain runs they do not shrink toward it.";
        var scales = curve.Rows[last].Scales;
        return Observation.OrUnchecked(tip, Check.End, HalfPeriodChange(last, scales).Then(near => HalfPeriodChange(before, scales)
            .Select(further => Observation.That(near < Math.Min(further, NearTip), tip, Check.End, objection))));
    }

    /// <summary>Some cycle at the start surrounds the Hopf point or passes near the guess, with about its period.</summary>
    public Observation StartsAt(CycleOrigin origin)
    {
        var (start, value) = (origin.Start, origin.Start.Parameters[^1]);
        var candidates = origin.IsGuess
            ? Enumerable.Range(0, curve.Rows.Count).Where(index => curve.Rows[index].Start.Parameters[^1] == value).ToList()
            : [0];
        var index = candidates.DefaultIfEmpty(0).MinBy(k => Misfit(curve.Rows[k], start));
        var row = curve.Rows[index];
        if (Misfit(row, start) <= 1)
            return new Observation(index, Check.Cycle, Result.Agrees);

        var place = (row.Cycle!.Minima + row.Cycle.Maxima - 2 * start.Lifted).PointwiseDivide(row.Scales).AbsoluteMaximumIndex();
        var (name, source) = (curve.Setting.NameAt(place), origin.IsGuess ? "guess" : "Hopf point");
        var objection = Invariant($"The cycle at {curve.Place(index)} has the period {row.Start.Window:g6}, ")
            + Invariant($"and {name} from {row.Cycle.Minima[place]:g4} to {row.Cycle.Maxima[place]:g4}. ")
            + Invariant($"It is not that of the {source}, which has {start.Window:g6} and {start.Lifted[place]:g4}.");
        var isMeant = origin.IsGuess ? SettlesOn(row, start) : false;
        return Observation.OrUnchecked(index, Check.Cycle, isMeant.Select(holds => Observation.That(holds, index, Check.Cycle, objection)));
    }

    // Above 1 if the periods differ too much, or the state lies further from the cycle's box than that is wide.
    private double Misfit(StatedRow row, Start start)
    {
        var (least, greatest) = (row.Cycle!.Minima, row.Cycle.Maxima);
        var size = (greatest - least).ScaledNorm(row.Scales);
        var offset = curve.Setting.Difference(start.Lifted, (least + greatest) / 2).PointwiseAbs() - (greatest - least) / 2;
        var outside = (offset - 2 * row.Errors).Map(excess => double.MaxNumber(excess, 0)).ScaledNorm(row.Scales);
        return Math.Max(outside / Math.Max(size, LeastSize), Math.Abs(Math.Log(row.Start.Window / start.Window, PeriodLeeway)));
    }

    // A rough guess stands for the cycle to which the simulator's own motion leads from it.
    private Outcome<bool> SettlesOn(StatedRow row, Start guess)
    {
        var windows = (int)Math.Ceiling(SettlingPeriods * Math.Max(1, guess.Window / row.Start.Window));
        var start = row.Start with { Lifted = guess.Lifted, Reference = guess.Reference };
        var slack = Settled * (row.Cycle!.Maxima - row.Cycle.Minima).ScaledNorm(row.Scales) * row.Scales;
        return runs.Run([(start, runs.NextSeed())], windows).Select(paths => Extremes(row, paths[0][^(start.Phases.Count + 1)..])
            .All(each => Math.Abs(each.Seen - each.Stated) <= each.Allowed + slack[each.Place]));
    }

    // Between two looks a variable goes no further than it does from one to the next. The last look is the first again.
    // An angle's extremes depend on its turn.
    private IEnumerable<(int Place, double Stated, double Seen, double Allowed)> Extremes(StatedRow row, Vector[] states) =>
        from place in Enumerable.Range(0, row.Errors.Count)
        from side in new[] { (Sign: -1, Stated: row.Cycle!.Minima[place]), (Sign: 1, Stated: row.Cycle.Maxima[place]) }
        let peak = Enumerable.Range(0, states.Length).MaxBy(k => side.Sign * states[k][place])
        let seen = curve.Setting.Periods?[place] is null ? states[peak][place] : side.Stated
        let looks = states.Length - 1
        let step = new[] { peak + 1, peak + looks - 1 }.Max(k => Math.Abs(states[k % looks][place] - states[peak][place]))
        select (place, side.Stated, seen, 2 * (row.Errors[place] + row.Noise[place]) + step + double.Epsilon);

    private Outcome<double> HalfPeriodChange(int index, Vector scales) => Path(index).Select(path =>
    {
        var (times, period) = (path.Select(look => look.Time).ToArray(), path[^1].Time);
        var splines = scales.Select((_, i) => LinearSpline.InterpolateSorted(times, [.. path.Select(look => look.State[i])])).ToList();
        Vector Later(double time) => splines.Select(spline => spline.Interpolate((time + period / 2) % period)).ToVector();
        return path.Max(look => curve.Setting.Difference(Later(look.Time), look.State).ScaledNorm(scales));
    });

    // One period, leg after leg, with angles unwrapped.
    private Outcome<List<(double Time, Vector State)>> Path(int index)
    {
        var legs = curve.Rows[index].Legs;
        return runs.Run([.. legs.Select(leg => (leg, runs.NextSeed()))], windows: 1).Select(looks =>
        {
            List<(double Time, Vector State)> path = [(0, looks[0][0])];
            foreach (var (leg, states) in legs.Zip(looks))
            {
                var from = path[^1].Time;
                foreach (var (phase, state) in leg.Phases.Zip(states.Skip(1)))
                    path.Add((from + phase * leg.Window, path[^1].State + curve.Setting.Difference(state, path[^1].State)));
            }

            return path;
        });
    }
}
