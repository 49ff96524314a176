using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>
/// Takes a curve through a crossing that ordinary steps do not pass. Near one, the corrector and the tangent lose their accuracy, so
/// shorter steps would stall or turn onto the other branch. But the crossing itself is regular. So it is located first, and the far side
/// is sought from there, where the orientation is clear: of all the ways on, only that along the same branch changes it.
/// </summary>
/// <param name="limits">The limits of the curve.</param>
internal sealed class Passage(Box limits)
{
    /// <summary>A crossing can spoil a step if it is foreseen within this many times the step's length, or a lineariser's span.</summary>
    private const double Near = 2;

    /// <summary>The far side is sought at so many distances, each twice the one before.</summary>
    private const int Distances = 6;

    /// <summary>Another crossing changes the orientation too. So that tells the branches apart only this share of the way to it.</summary>
    private const double ClearShare = 0.5;

    /// <summary>Each attempt is made from a point that is nearer to the crossing. More than this many do not help.</summary>
    private const int MaxAttempts = 3;

    /// <summary>The chords before and after the crossing differ by less than this angle.</summary>
    private const double GreatestTurn = Math.PI / 4;

    private Node? crossing, attemptedFrom;
    private int attempts;

    public static Failure Unclear { get; } = new(FailureReason.Singular, "two branches cross there, and it is not clear which is which");

    /// <summary>Whether a crossing has been found that the curve has yet to pass.</summary>
    public bool IsPending => crossing is not null;

    /// <summary>Whether it is no use to go on.</summary>
    public bool IsBlocked => attempts >= MaxAttempts;

    /// <summary>What is to take the place of a step: an arc through the crossing, or a failure. Null if the step stands.</summary>
    /// <param name="predictor">The curve so far.</param>
    /// <param name="length">The step's length.</param>
    /// <param name="reached">Its arc; null if it failed.</param>
    public Outcome<Arc>? Instead(Predictor predictor, double length, Arc? reached)
    {
        if (!IsSpoilt(predictor, length, reached))
            return null;
        var found = crossing ?? Ahead(predictor, length);
        if (found is null)
            return null;
        var way = new Arc(predictor.Current, found);
        var clearance = Clearance(way);
        if (clearance < way.Length && way.CanShorten)
        {
            crossing = null;
            return Arc.Crowded;
        }

        crossing = found;
        if (ReferenceEquals(attemptedFrom, predictor.Current))
            return Unclear;
        attemptedFrom = predictor.Current;
        var arc = Through(predictor, crossing, clearance);

        // If the far side is beyond the limits, ordinary steps must find the end.
        (crossing, attempts) = arc is null ? (null, 0) : (crossing, arc.Failed ? attempts + 1 : attempts);
        return arc;
    }

    public void Accepted(Arc arc)
    {
        if (HasPassed(arc))
            (crossing, attempts) = (null, 0);
    }

    private static double Foreseen(Predictor predictor) => predictor.DistanceToZero(node => node.Orientation);

    private static double Reach(Predictor predictor, double length) => Near * Math.Max(length, predictor.Lineariser.Span);

    // Two crossings in one arc leave the orientation as it was.
    private static bool HasPassed(Arc arc) =>
        arc.To.Spectrum.IsRegular && (arc.Crosses || Math.Abs(arc.To.Signature.Unstable - arc.From.Signature.Unstable) > 1);

    // Whether a step has failed near a crossing, or has ended where it may be on either branch.
    private bool IsSpoilt(Predictor predictor, double length, Arc? reached)
    {
        var foreseen = Foreseen(predictor);
        var isNear = IsPending || double.IsNaN(foreseen) || (foreseen > 0 && foreseen < Reach(predictor, length));
        if (predictor.Current.Spectrum.Real is null || reached is null)
            return predictor.Current.Spectrum.Real is not null && isNear;
        if (!reached.To.Spectrum.IsRegular)
            return isNear || predictor.Current.Spectrum.IsRegular;
        return !HasPassed(reached) && (crossing is null ? foreseen > 0 && foreseen < length : reached.ShareOf(crossing.Position) < 1);
    }

    // Where several multipliers cross together, the orientation does not tell the branches apart.
    private static Node? Ahead(Predictor predictor, double length)
    {
        var (current, foreseen, reach) = (predictor.Current, Foreseen(predictor), Near * Reach(predictor, length));
        var guess = current.Problem.Bounds.Clamp(predictor.Ahead(foreseen > 0 && foreseen < reach ? foreseen : length).Input);

        // No step control judges an arc through a crossing, so that has to be near.
        return predictor.Lineariser.Intersection(guess, current, reach) is { Failed: false, Value: var found }
            && predictor.Metric.Length(found.Position - current.Position) <= Reach(predictor, length)
            && found.CrossingTogether == 1 && predictor.Metric.Angle(found.Position - current.Position, current.Tangent) < GreatestTurn
            ? found
            : null;
    }

    // The arc to the nearest point beyond a crossing that is surely on the same branch; null if the limits leave no room for one.
    private Outcome<Arc>? Through(Predictor predictor, Node at, double clearance)
    {
        var (current, metric) = (predictor.Current, predictor.Metric);
        var ahead = metric.Length(at.Position - current.Position);
        var heading = (at.Position - current.Position) / ahead;
        for (var k = 0; k < Distances; k++)
        {
            var beyond = Math.ScaleB(Math.Max(ahead, predictor.Lineariser.Span), k);
            var plane = Plane.Across(heading, at.Position + beyond * heading, metric);
            var arc = Guesses(predictor, at, beyond).Select(current.Problem.Bounds.Clamp)
                .Select(guess => predictor.Lineariser.SearchAfresh(plane, guess, current with { Tangent = heading }).Then(limits.Admit))
                .Where(far => !far.Failed && metric.Angle(heading, far.Value.Position - at.Position) < GreatestTurn)
                .Select(far => new Arc(current, far.Value) { IsShortest = k > 0 })
                .FirstOrDefault(arc => HasPassed(arc) && (beyond <= clearance || !arc.Crosses));
            if (arc is not null)
                return arc;
            if (limits.Admit(at with { Position = at.Position + beyond * heading }).Failed)
                return null;
        }

        return Unclear;
    }

    // The distance from the crossing at the end of an arc within which no other real mode is likely to cross.
    private static double Clearance(Arc way)
    {
        var (before, modes) = (way.From.Spectrum, way.To.Spectrum.Modes);
        double Change(int rank) => Math.Abs(modes[rank].Growth - before[rank].Growth);
        var own = Array.IndexOf(modes, way.To.Spectrum.Real);
        return Enumerable.Range(0, modes.Length).Where(rank => rank != own && modes[rank].Multiplier is { Imaginary: 0, Real: > 0 })
            .Select(rank => ClearShare * way.Length * Math.Abs(modes[rank].Growth) / Math.Max(Change(rank), Change(own)))
            .DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    // Positions stay accurate where tangents do not. So the guesses are a parabola and a line through them.
    private static IEnumerable<Vector> Guesses(Predictor predictor, Node at, double beyond)
    {
        var (current, metric) = (predictor.Current, predictor.Metric);
        var ahead = metric.Length(at.Position - current.Position);
        var slope = (at.Input - current.Input) / ahead;
        if (predictor.Earlier is [.., var earlier])
        {
            var behind = metric.Length(current.Position - earlier.Position);
            var bend = (slope - (current.Input - earlier.Input) / behind) / (ahead + behind);
            yield return at.Input + beyond * (slope + (ahead + beyond) * bend);
        }

        yield return at.Input + beyond * slope;
    }
}
