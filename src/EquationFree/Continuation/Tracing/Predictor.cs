using EquationFree.Continuation.Curves;
using EquationFree.Solving;

namespace EquationFree.Continuation.Tracing;

/// <summary>The end of a curve as far as it is known, from which the next point is foreseen.</summary>
/// <param name="Lineariser">What will find the next point.</param>
/// <param name="Current">The last point.</param>
/// <param name="Earlier">Up to two points before it, nearest first, if they say anything about the next.</param>
internal sealed record Predictor(Lineariser Lineariser, Node Current, params Node[] Earlier)
{
    /// <summary>An arc is extrapolated over at most this many times its own length.</summary>
    private const double GreatestExtrapolation = 4;

    public Metric Metric => Lineariser.Metric;

    /// <summary>The point before the last, which is remembered even if the noise was misjudged there and it foresees nothing.</summary>
    public Node? Before { get; init; } = Earlier.FirstOrDefault();

    /// <summary>The arc that led to the last point.</summary>
    public Arc? Previous => Earlier is [var last, ..] ? new Arc(last, Current) { Metric = Metric } : null;

    /// <summary>How far ahead a test function would be zero if it went on as it has; NaN if there is no telling.</summary>
    public double DistanceToZero(Func<Node, double> test) =>
        Previous is { } previous ? previous.Length * test(Current) / (test(previous.From) - test(Current)) : double.NaN;

    /// <summary>The point a length ahead, along the tangent, bent as the last arc was.</summary>
    public (Vector Input, Vector Position) Ahead(double length)
    {
        var along = length / Metric.Length(Current.Tangent);
        var (input, position) = (Current.Input + along * Current.InputTangent, Current.Position + along * Current.Tangent);
        return Trend(length) is { } trend
            ? (input + trend.InputCurvature * (length * length / 2), position + trend.Curvature * (length * length / 2))
            : (input, position);
    }

    /// <summary>Predicts the point a length ahead, and corrects it: across the tangent, unless there is a plane to land on.</summary>
    public Outcome<Node> Step(double length, Plane? landing)
    {
        var ahead = Current.Position + Current.Tangent * (length / Metric.Length(Current.Tangent));

        // Extrapolating the linearisation too saves iterations, and carries its change of sign across a branch point.
        var near = Trend(length) is { } trend
            ? Current with { Linearisation = trend.From.Linearisation.Toward(Current.Linearisation, 1 + length / trend.Length) }
            : Current;
        return Lineariser.Correct(landing ?? Plane.Across(Current.Tangent, ahead, Metric), Guess(length), near);
    }

    public Predictor After(Adaptation adaptation) =>
        adaptation.Current is { } again
            ? new Predictor(adaptation.Lineariser, again) { Before = Before }
            : this with { Lineariser = adaptation.Lineariser };

    // A finer guess than the prediction by which a step is judged. It saves iterations, and changes no step.
    private Vector Guess(double length)
    {
        // Renewing a lifting's reference shifts each point by an amount of its own, which no polynomial foresees.
        var guess = Ahead(length).Input;
        if (!Lineariser.HasSmoothInputs || Current.State is not null || Trend(length) is null)
            return guess;

        // Polynomials of rising degree converge at first, and then follow the errors of the points. The best changes the least.
        var straight = Current.Input + Current.InputTangent * (length / Metric.Length(Current.Tangent));
        Vector[] guesses = [straight, guess, .. Extrapolation.Inputs([Current, .. Earlier], Metric, length).Where(Vectors.IsFinite)];
        return guesses.Zip(guesses.Skip(1)).MinBy(pair => Metric.Length(pair.Second - pair.First)).Second;
    }

    private Arc? Trend(double length) => Previous?.Length > length / GreatestExtrapolation ? Previous : null;
}
