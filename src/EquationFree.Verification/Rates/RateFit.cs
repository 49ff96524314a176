using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Rates;

/// <summary>A law fitted to errors: its rate with an error bar, and which points it rests on.</summary>
public sealed class RateFit
{
    private readonly Trend? trend;
    private readonly int direction;

    private RateFit(Law law, (double X, double Error)[] points, double floor)
    {
        (Law, Points, Floor) = (law, points, floor > 0 ? floor : null);
        Problem = Unfit(law, points);
        if (Problem is not null)
            return;

        var rows = Enumerable.Range(0, points.Length).Where(row => points[row].Error > floor).OrderBy(row => points[row].X).ToArray();
        direction = rows.Length == 0 ? 1 : Direction(rows);
        var samples = rows.Select(row => new Sample(row, Abscissa(points[row].X), Math.Log(points[row].Error))).ToArray();
        if (direction < 0)
            Array.Reverse(samples);

        if (ErrorFloor.Find(samples) is { } found)
        {
            if (!found.IsCredible(samples))
            {
                var knee = points[samples[found.Start - 1].Row];
                Problem = Invariant($"The error stalls or diverges beyond x = {knee.X:g4}, where it is {knee.Error:g3}: ")
                    + "too high for a floor, unless you give it as one.";
                return;
            }

            (Floor, samples) = (found.Level, found.Clear(samples));
        }

        if (samples.Length >= Trend.FewestSamples)
            trend = Trend.Of(samples);
        else
            Problem = Invariant($"A rate needs {Trend.FewestSamples} points above the floor, and there are {samples.Length}.");
    }

    /// <summary>The law that was fitted.</summary>
    public Law Law { get; }

    /// <summary>All points as given, with the errors' magnitudes.</summary>
    public IReadOnlyList<(double X, double Error)> Points { get; }

    /// <summary>The rate, with its sign. Its error covers scatter and drift. Unknown if there is a <see cref="Problem"/>.</summary>
    public Quantity Rate => trend is null ? Quantity.Unknown : new(RateOf(trend.Line.Slope), trend.Error);

    /// <summary>Why there is no rate; null if there is one.</summary>
    public string? Problem { get; }

    /// <summary>The level of the floor that was found or given, and left out; null if there is none.</summary>
    public double? Floor { get; }

    /// <summary>Whether the error oscillates, so that the law was fitted to its peaks.</summary>
    public bool IsEnvelope => trend is { IsEnvelope: true };

    /// <summary>The indices of the points that the law was fitted to, in ascending order.</summary>
    public IReadOnlyList<int> Used => trend is null ? [] : [.. trend.Samples.Select(sample => sample.Row).Order()];

    /// <summary>The rate from each point to the next, in the order given.</summary>
    public IReadOnlyList<double> LocalRates =>
    [
        .. Points.Zip(Points.Skip(1), (a, b) => Math.Log(b.Error / a.Error) / (Law == Law.Power ? Math.Log(b.X / a.X) : a.X - b.X)),
    ];

    /// <summary>
    /// Fits a law to errors, in any order. A floor is left out, and an error that oscillates is followed along its peaks.
    /// </summary>
    /// <param name="x">The step, count or time of each point.</param>
    /// <param name="errors">The error of each point; its sign is ignored.</param>
    /// <param name="law">The law to fit.</param>
    /// <param name="floor">Errors up to this are left out, as well as any floor that shows in the rest.</param>
    public static RateFit Of(IEnumerable<double> x, IEnumerable<double> errors, Law law = Law.Power, double floor = 0)
    {
        double[] abscissae = [.. x], magnitudes = [.. errors.Select(Math.Abs)];
        if (abscissae.Length != magnitudes.Length)
            throw new ArgumentException($"There are {abscissae.Length} values of x, but {magnitudes.Length} errors.");
        if (!(floor >= 0))
            throw new ArgumentOutOfRangeException(nameof(floor), floor, "A floor is zero or more.");
        return new RateFit(law, [.. abscissae.Zip(magnitudes)], floor);
    }

    /// <summary>The error that the fitted law gives at x; NaN if there is none.</summary>
    public double ErrorAt(double x) => trend is null ? double.NaN : Math.Exp(trend.Line.At(Abscissa(x)));

    /// <summary>The errors on logarithmic axes, with the law and the floor drawn in.</summary>
    public Panel ToPanel(string xLabel, string errorLabel = "error")
    {
        var series = ToSeries("fitted points").ToList();
        if (Floor is { } floor && Points.Count > 0)
        {
            (double, double)[] ends = [(Points.Min(point => point.X), floor), (Points.Max(point => point.X), floor)];
            series.Add(new Series("floor", ends, Line.Dashed) { Colour = 1 });
        }

        return new Panel(new Axis(xLabel, Law == Law.Power), new Axis(errorLabel, Logarithmic: true), series);
    }

    /// <summary>For a panel of several fits: the points used (filled), those left out (open) and the law (dotted), in one colour.</summary>
    internal IReadOnlyList<Series> ToSeries(string label, int colour = 0)
    {
        var used = Used.ToHashSet();
        if (trend is null)
            return [new Series(label, Points, Line.None, Marker.Circle) { Colour = colour }];
        var fitted = Points.Where((_, row) => used.Contains(row)).ToArray();
        double[] ends = [fitted.Min(point => point.X), fitted.Max(point => point.X)];
        Series[] series =
        [
            new(label, fitted, Line.None, Marker.Dot),
            new(null, [.. Points.Where((_, row) => !used.Contains(row))], Line.None, Marker.Circle),
            new($"rate {QuantityText.Of(Rate)}", [.. ends.Select(x => (x, ErrorAt(x)))], Line.Dotted),
        ];
        return [.. series.Where(each => each.Points.Count > 0).Select(each => each with { Colour = colour })];
    }

    /// <summary>The fit in a sentence: its rate and what it rests on, or why there is none.</summary>
    public override string ToString() => Problem
        ?? Invariant($"The rate is {Rate.Value:g5} ± {Rate.Error:g2}, from {Used.Count} of {Points.Count} points")
        + (IsEnvelope ? "; the error oscillates, so these are the peaks of its envelope" : "")
        + (Floor is { } floor ? Invariant($"; the floor near {floor:g2} is left out.") : ".");

    /// <summary>Why no law can be fitted to these points, if so. A NaN is not skipped: it is often the run that blew up.</summary>
    internal static string? Unfit(Law law, IReadOnlyList<(double X, double Y)> points)
    {
        var seen = new HashSet<double>();
        foreach (var (row, (x, y)) in points.Index())
        {
            if (!double.IsFinite(x) || !double.IsFinite(y))
                return Invariant($"Row {row + 1} is not finite: {y} at x = {x}.");
            if (law == Law.Power && x <= 0)
                return Invariant($"A power law needs x > 0, but row {row + 1} has x = {x}.");
            if (!seen.Add(x))
                return Invariant($"Row {row + 1} repeats x = {x}.");
        }

        return null;
    }

    private double Abscissa(double x) => direction * (Law == Law.Power ? Math.Log(x) : x);

    private double RateOf(double slope) => slope * (Law == Law.Power ? direction : -direction) + 0.0;

    /// <summary>
    /// +1 if the error falls as x grows, and otherwise -1. Where it falls from both ends, as a difference quotient's does, custom
    /// decides: times and counts grow, and steps shrink.
    /// </summary>
    private int Direction(int[] ascending)
    {
        var least = ascending.Min(row => Math.Log(Points[row].Error));
        var (first, last) = (Points[ascending[0]], Points[ascending[^1]]);
        var (upwards, downwards) = (Math.Log(first.Error) - least, Math.Log(last.Error) - least);
        var customIsUpwards = Law == Law.Exponential || first.X * last.X > 1;
        return (customIsUpwards ? 3 * upwards >= downwards : upwards > 3 * downwards) ? 1 : -1;
    }
}
