namespace EquationFree.Coarse;

/// <summary>The times that a simulator may be asked for, beside those that its user chose.</summary>
/// <param name="Stepper">The stepper, whose model may state a time step.</param>
/// <param name="Delta">The time over which the drift is measured.</param>
internal sealed record Clock(ImplicitStepper Stepper, double Delta)
{
    /// <summary>
    /// The share of delta at which a burst is looked at again. At 7/125, a motion that fits delta fits this too only if it turns 125 times.
    /// </summary>
    private const double FurtherShare = 0.056;

    /// <summary>A time counts as a multiple of a step if it is one to this share, which allows for decimal fractions.</summary>
    public const double Rounding = 1e-9;

    /// <summary>The step of which times are kept multiples: the stated one, or 1 where the user's own times are whole. Else null.</summary>
    public double? Step => Stepper.Model.TimeStep > 0 ? Stepper.Model.TimeStep
        : double.IsInteger(Stepper.HealingTime) && double.IsInteger(Delta) ? 1
        : null;

    /// <summary>Whether times are kept whole only in case the simulator needs that.</summary>
    public bool IsPresumed => Step is not null && Stepper.Model.TimeStep is null;

    /// <summary>Whether delta is an even number of whole steps, over which a multiplier of -1 looks like 1.</summary>
    public bool IsEven => Stepper.Model.TimeStep != 0 && Step is { } step && Math.Round(Delta / step) % 2 == 0;

    public static bool IsMultiple(double time, double step) => Math.Abs(time - step * Math.Round(time / step)) <= Rounding * time;

    /// <summary>The next healing time to compare with. Adding delta helps where healing is short against the slow time.</summary>
    public static double Longer(double healingTime, double delta) => healingTime + Math.Max(healingTime, delta);

    /// <summary>The least time that may be asked for and is not less than the given one.</summary>
    public double RoundUp(double time) => Step is { } step ? step * Math.Ceiling(time / step - Rounding) : time;

    /// <summary>A short time that has no period in common with delta; null if delta is a single step.</summary>
    /// <param name="mustKnow">Whether whole times have left a question open, so that a presumed step is set aside.</param>
    public double? Further(bool mustKnow = false)
    {
        if (Step is not { } step || Stepper.Model.TimeStep == 0 || (mustKnow && IsPresumed))
            return FurtherShare * Delta;
        var steps = (long)Math.Round(Delta / step);
        var further = Math.Max(1, (long)Math.Round(FurtherShare * steps));
        while (MathNet.Numerics.Euclid.GreatestCommonDivisor(further, steps) > 1)
            further++;
        return steps > 1 ? further * step : null;
    }
}
