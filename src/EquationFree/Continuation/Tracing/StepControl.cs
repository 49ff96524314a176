using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>A step's length as a multiple of the longest that would be comfortable, and what sets that.</summary>
internal sealed record ErrorRatio(double Value, string Cause);

/// <summary>Judges the length of a step.</summary>
internal static class StepControl
{
    /// <summary>A step with a greater error ratio is rejected.</summary>
    public const double GreatestRatio = 2;

    /// <summary>The first step, as a share of the longest. It is short, since nothing foretells its growth rates.</summary>
    public const double FirstShare = 1.0 / 16;

    /// <summary>The factor on a step that was rejected, and the greatest on one that was accepted.</summary>
    public const double MinFactor = 0.5, MaxFactor = 2;

    /// <summary>The angle, about ten degrees, by which the tangent should turn in a step.</summary>
    private const double Turn = 0.18;

    /// <summary>Chords are not refined below this length, nor held to less than this share of a scale.</summary>
    private const double ShortestChord = 1e-4, FinestChordTolerance = 1e-9;

    /// <summary>A singular point between these multiples of the step ahead is too near the step's end.</summary>
    private const double NearEndFrom = 0.7, NearEndTo = 1.4;

    /// <summary>A step that goes this share of the way to a point leaves the next, as long again, to pass it in its middle.</summary>
    private const double Approach = 0.66;

    /// <summary>A singular point that is nearer than this share of the step is passed with no change of step.</summary>
    private const double NearStart = 0.3;

    /// <summary>Two multipliers cross together if the distances to their crossings are within this factor.</summary>
    private const double Together = 1.1;

    /// <summary>The greatest of the ratios of the tangent's turn, the prediction's miss, the chord's stray and the growth rates.</summary>
    public static ErrorRatio Judge(Predictor predictor, Arc arc, double length, Route route)
    {
        var (lineariser, metric) = (predictor.Lineariser, predictor.Metric);
        var turn = Math.Max(0, metric.Angle(arc.From.Tangent, arc.To.Tangent) - lineariser.TangentNoise) / Turn;
        var uncertainty = 2 * metric.Length(arc.From.Uncertainty + arc.To.Uncertainty) + lineariser.Tolerances.Point;
        var missed = metric.Length(arc.To.Position - arc.To.ReferenceShift - predictor.Ahead(length).Position);
        var stray = route.ChordTolerance is { } tolerance && length >= ShortestChord && length > lineariser.ShortestUsefulStep
            ? ChordRatio(arc, tolerance)
            : 0;
        ErrorRatio[] ratios =
        [
            new(turn, "the tangent's turn"),
            new(Math.Max(0, missed - uncertainty) / (Turn * length), "the distance from the prediction"),
            new(stray, "the chord's distance from the curve"),
            new(GrowthWatch.Ratio(predictor, arc, length, route.MaxStep), "the change in the growth rates"),
        ];
        return ratios.MaxBy(ratio => double.IsNaN(ratio.Value) ? double.PositiveInfinity : ratio.Value)!;
    }

    /// <summary>The corrector is singular at a branch point, so one that lies ahead is put in the middle of a step.</summary>
    public static double AroundBranchPoints(Predictor predictor, double step)
    {
        // Where two multipliers cross together, the orientation only touches zero.
        var crossings = predictor.Current.Spectrum.Modes.Select((_, k) => predictor.DistanceToZero(node => node.Spectrum[k].Growth))
            .Where(distance => distance > 0).Order();
        var ahead = crossings.ToList() is [var first, var second, ..] && second < Together * first
            ? first
            : predictor.DistanceToZero(node => node.Orientation);
        return (ahead / step) switch
        {
            > NearEndFrom and < NearEndTo => Approach * ahead,
            > NearStart and <= NearEndFrom => 2 * ahead,
            _ => step,
        };
    }

    // A chord strays from an arc by curvature * length² / 8, and may use all of its tolerance before the step is rejected.
    private static double ChordRatio(Arc arc, (double Absolute, double Relative) tolerance)
    {
        var allowed = arc.To.Position.Map(value => tolerance.Absolute + tolerance.Relative * Math.Abs(value))
            .PointwiseMaximum(arc.Metric.Scales * FinestChordTolerance);
        return GreatestRatio * Math.Sqrt((arc.Curvature * (arc.Length * arc.Length / 8)).ScaledNorm(allowed));
    }
}
