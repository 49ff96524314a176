using EquationFree.Continuation.Curves;

namespace EquationFree.Continuation.Tracing;

/// <summary>Says why a curve most likely could not be followed beyond a point, and what its user can do.</summary>
internal static class Diagnosis
{
    /// <summary>A mode that grows by more than this factor within a burst leaves Newton's method no room.</summary>
    private const double GreatestGrowth = 1e3;

    /// <summary>A multiplier this near to 1 makes the equations as good as singular.</summary>
    private const double Neutral = 1e-3;

    /// <summary>A point this many times as large as the start, or as its scale, is on its way to infinity.</summary>
    private const double Unbounded = 1e6;

    /// <summary>A variable below this share of its scale is as good as zero.</summary>
    private const double Zero = 1e-6;

    public static Failure Stuck(Failure last, Node at, Node start) => last with
    {
        Message = $"no step from {at.Place} succeeded ({last.Message}). {Cause(last, at, start)}"
            + (last.Reason != FailureReason.BurstFailed && MayLackScales(at)
                ? ". A variable is about zero there, which says nothing of its units: give its usual size by scales"
                : ""),
    };

    public static Failure Endless(Node at, int points) => new(
        FailureReason.TooManySteps,
        $"it has not ended after {points} points, at {at.Place}. " + (Runaway(at)
            ?? "If a variable grows without bound, give it limits; if it is an angle, declare it periodic; and otherwise raise "
            + "max_points"));

    private static bool MayLackScales(Node at) => at.Problem is { HasStability: true, Stepper.Model.Scales: null }
        && at.Problem.Layout.Pooled(at.Position.PointwiseAbs()).PointwiseDivide(at.Metric.Scales).Take(at.Problem.Variables).Min() < Zero;

    private static string? Runaway(Node at) =>
        Math.Exp(at.GrowthRate * (at.Problem.Stepper.HealingTime + at.Problem.Delta)) > GreatestGrowth
        ? "The state is so unstable there that it runs away within a burst. Shorten delta, and t_skip if healing allows"
        : null;

    private static string Cause(Failure last, Node at, Node start)
    {
        if (at.Position.Index().Any(x => Math.Abs(x.Item) > Unbounded * (Math.Abs(start.Position[x.Index]) + start.Metric.Scales[x.Index])))
            return "A variable grows without bound there. Give it limits";
        if (Runaway(at) is { } runaway)
            return runaway;
        if (last == Passage.Unclear)
        {
            return "Print more digits, tighten the simulator's solver, or lengthen delta. Or end the branch before the crossing, and "
                + "start another beyond it";
        }

        if (last.Reason == FailureReason.BurstFailed)
            return "The simulator fails just beyond. State what it can take as its domain, or end the curve sooner by its range or limits";
        if (at.Spectrum.Modes.Any(mode => (mode.Multiplier - 1).Magnitude < Neutral + mode.Error))
        {
            return "A multiplier is 1 there, within its error. If delta is too short for the slow drift to show, lengthen it. If the "
                + "equilibria come in a family, by a symmetry or a conserved quantity that is no weighted sum of the variables, leave one "
                + "variable out, and let the lifting set it";
        }

        if (at.Lineariser.ShortestUsefulStep > 0)
            return "The simulator's noise hides where the curve goes. Print more digits, tighten its solver, or lengthen delta";
        return at.Linearisation.Conditioning.IsNearlySingular()
            ? "The healed state hardly depends on the lifted one there. Shorten t_skip"
            : "The simulator's values most likely jump there. If a variable is an angle that it wraps, declare that periodic. If the "
                + "model switches, the branch ends here: end it by its range or limits, and start another on the far side";
    }
}
