using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Rates;

/// <summary>A law fitted to errors: its rate with an error bar, and which points it rests on.</summary>
public sealed class RateFit : IRate
{
    /// <summary>How far above a floor the law may still be where the error lands on it.</summary>
    private const double GreatestDrop = 100;

    /// <summary>How many times its envelope an error may be at the end.</summary>
    private const double GreatestOvershoot = 3;

    private const string FloorRemedy = "If that is a known floor, such as a solver's tolerance, give it with --floor.";

    private readonly RateOptions options;
    private readonly Refinement refinement;

    // The rows that the options keep, from coarse to fine.
    private readonly int[] kept;
    private readonly Trend? trend;

    // The errors from where they stall or rise, if that is far above round-off.
    private readonly Regression? stall;
    private readonly int direction = 1;
    private readonly bool hasRisingFloor;

    private RateFit((double X, double Error)[] points, RateOptions options, int fewestRows)
    {
        double[] x = [.. points.Select(point => point.X)];
        (this.options, Law, Points, Floor) = (options, options.Law, points, options.Floor > 0 ? options.Floor : null);
        (refinement, kept) = (Refinements.Of(options, x), Refinements.Rows(options, x));
        Problem = Unfit(Law, points, kept);
        if (Problem is not null)
            return;

        int[] rows = [.. kept.Where(row => points[row].Error > options.Floor).OrderBy(row => x[row])];
        direction = rows.Length == 0 ? 1 : Direction(rows);
        Sample[] samples = [.. rows.Select(row => new Sample(row, Abscissa(x[row]), Math.Log(points[row].Error))).OrderBy(each => each.S)];
        var floor = ErrorFloor.Find(samples);
        if (floor is not null && !floor.IsExplained(samples, options.Floor))
        {
            hasRisingFloor = Law == Law.Power && floor.IsAmplifiedRoundOff(samples);
            if (!hasRisingFloor)
            {
                (Problem, stall) = Stall(samples, knee: floor.Start - 1);
                return;
            }
        }

        Floor = floor?.Level ?? Floor;
        var clear = floor?.Clear(samples) ?? samples;
        if (clear.Length < Trend.FewestSamples && (clear.Length < fewestRows || kept.Length > clear.Length))
        {
            Problem = Invariant($"A rate needs {Trend.FewestSamples} points above the floor, and there are {clear.Length}.");
            return;
        }

        var fitted = Trend.Of(clear);
        if (floor is null && LateRise(samples, fitted) is { } knee)
            (Problem, stall) = Stall(samples, knee);
        Problem ??= SuddenDrop(samples, floor, fitted);
        if (Problem is null)
            trend = Law == Law.Power ? Extrapolated(fitted) : fitted;
    }

    /// <summary>The law that was fitted.</summary>
    public Law Law { get; }

    /// <summary>All points as given, with the errors' magnitudes.</summary>
    public IReadOnlyList<(double X, double Error)> Points { get; }

    /// <summary>The rate, with its sign. Its error covers scatter and drift. Unknown if there is a <see cref="Problem"/>.</summary>
    public Quantity Rate => trend is null ? Quantity.Unknown : new(RateOf(trend.Slope), trend.Error);

    /// <summary>
    /// The order at which the error falls under refinement, whether x is a step or a count; negative if it grows. Unknown if there is no
    /// rate, if the last error is no less than the one before and above any floor, or if x could be a step as well as a count. Errors
    /// that stall far above round-off have the order of their finest rows, with an error bar that includes 0.
    /// </summary>
    public Quantity Order => WhyNoOrder is null ? UncheckedOrder : Quantity.Unknown;

    /// <summary>Whether the rate's error is an estimate. Two points give none.</summary>
    public bool HasErrorBar => trend?.Samples.Length >= Trend.FewestSamples;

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

    Quantity IRate.JudgedRate => JudgedRate;

    string? IRate.WhyNoOrder => WhyNoOrder;

    string? IRate.Warning => refinement != Refinement.Unknown && UncheckedOrder.Value + UncheckedOrder.Error < 0
        ? $"The errors grow as x {(refinement == Refinement.Step ? "shrinks" : "grows")}."
        : null;

    IEnumerable<string> IRate.Caveats => OrderCheck.LeftOut(Points.Count, Used)
        .Concat(trend is not null && !HasErrorBar ? ["Two rows give no error bar."] : []);

    private Quantity JudgedRate => stall is { Slope: var slope } ? new(RateOf(slope), Trend.ErrorOfStall(slope)) : Rate;

    private Quantity UncheckedOrder
    {
        get
        {
            var (sign, dimension) = (Law == Law.Power && refinement == Refinement.Count ? -1 : 1, options.Dimension ?? 1);
            return new(sign * dimension * JudgedRate.Value + 0.0, dimension * JudgedRate.Error);
        }
    }

    private string? WhyNoOrder => !JudgedRate.IsKnown ? null
        : refinement == Refinement.Unknown ? $"There is no order. {Refinements.Doubt}"
        : trend is not null && UncheckedOrder.Value > 0 && (hasRisingFloor || EndsByGrowing)
            ? $"There is no order, since the error ends by growing. {FloorRemedy}"
        : null;

    private bool EndsByGrowing => Points[kept[^1]].Error >= Math.Max(Points[kept[^2]].Error, Math.BitIncrement(Negligible));

    /// <summary>The greatest error that round-off or the stated floor explains.</summary>
    private double Negligible => Math.Max(options.Floor, ErrorFloor.RoundOffAmong(kept.Max(row => Points[row].Error)));

    /// <summary>
    /// Fits a law to three errors or more, in any order. A floor of round-off is left out, and an error that oscillates is followed
    /// along its peaks.
    /// </summary>
    /// <param name="x">The step, count or time of each point.</param>
    /// <param name="errors">The error of each point; its sign is ignored.</param>
    /// <param name="law">The law to fit.</param>
    /// <param name="floor">Errors up to this are left out, as well as round-off.</param>
    public static RateFit Of(IEnumerable<double> x, IEnumerable<double> errors, Law law = Law.Power, double floor = 0)
    {
        if (!(floor >= 0))
            throw new ArgumentOutOfRangeException(nameof(floor), floor, "A floor is zero or more.");
        return new RateFit(Paired(x, errors), new RateOptions { Law = law, Floor = floor }, Trend.FewestSamples);
    }

    /// <summary>Fits a law to errors, as <c>eqfree rate</c> does. Two rows then give a rate too, without an error bar.</summary>
    /// <exception cref="InputException">The options are wrong.</exception>
    public static RateFit Of(IEnumerable<double> x, IEnumerable<double> errors, RateOptions options)
    {
        options.Check();
        return new RateFit(Paired(x, errors), options, fewestRows: 2);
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
        ?? Invariant($"The rate is {Rate.Value:g5}") + (HasErrorBar ? Invariant($" ± {Rate.Error:g2}") : " (two rows give no error bar)")
        + Invariant($", from {Used.Count} of {Points.Count} points")
        + (trend?.Remark is { } remark ? $"; {remark}" : "")
        + (IsEnvelope ? "; the error oscillates, so these are the peaks of its envelope" : "")
        + (Floor is { } floor ? Invariant($"; the floor near {floor:g2} is left out.") : ".");

    /// <summary>Why no law can be fitted to these points, if so. A NaN is not skipped: it is often the run that blew up.</summary>
    internal static string? Unfit(Law law, IReadOnlyList<(double X, double Y)> points, int[] rows)
    {
        var seen = new HashSet<double>();
        foreach (var row in rows.Order())
        {
            var (x, y) = points[row];
            if (!double.IsFinite(x) || !double.IsFinite(y))
                return Invariant($"Row {row + 1} is not finite: {y} at x = {x}.");
            if (law == Law.Power && x <= 0)
                return Invariant($"A power law needs x > 0, but row {row + 1} has x = {x}.");
            if (!seen.Add(x))
                return Invariant($"Row {row + 1} repeats x = {x}.");
        }

        return null;
    }

    private static (double, double)[] Paired(IEnumerable<double> x, IEnumerable<double> errors)
    {
        double[] abscissae = [.. x], magnitudes = [.. errors.Select(Math.Abs)];
        return abscissae.Length == magnitudes.Length
            ? [.. abscissae.Zip(magnitudes)]
            : throw new ArgumentException($"There are {abscissae.Length} values of x, but {magnitudes.Length} errors.");
    }

    /// <summary>Says that the errors fall no further than a sample. Their line from there on is given if it can refute.</summary>
    private (string Problem, Regression? Line) Stall(Sample[] samples, int knee)
    {
        var (x, error) = Points[samples[knee].Row];
        var rest = samples[Math.Min(knee + 1, samples.Length - 2)..];
        var level = Math.Exp(rest.Max(sample => sample.V));
        var isFarAbove = ErrorFloor.IsFarAbove(level, options.Floor);
        var mayBeFloor = !isFarAbove || ErrorFloor.MayBeTolerance(level, Math.Exp(samples[0].V));
        var problem = Invariant($"The error stalls or diverges beyond x = {x:g4}, where it is {error:g3}. ")
            + "Round-off does not explain that.";
        return (mayBeFloor ? $"{problem} {FloorRemedy}" : problem, isFarAbove ? Regression.Of(rest) : null);
    }

    /// <summary>Where a rise at the very end starts: after a steady fall, or out of the envelope. It may not tilt the line.</summary>
    private int? LateRise(Sample[] samples, Trend fitted)
    {
        var steadyFall = samples.Zip(samples.Skip(1)).TakeWhile(pair => pair.Second.V < pair.First.V).Count();
        var rises = fitted.IsEnvelope
            ? samples[^1].V - fitted.Line.At(samples[^1].S) > 3 * fitted.Line.Scatter + Math.Log(GreatestOvershoot)
            : steadyFall >= 2 && samples[(steadyFall + 1)..] is [_, ..] rest && rest.All(sample => sample.V >= samples[steadyFall].V);
        return rises && Math.Exp(samples[^1].V) > Negligible ? (fitted.IsEnvelope ? samples.Length - 2 : steadyFall) : null;
    }

    /// <summary>Where the local rates of a power law lead: to a limit, or to a stall that is too near the end to show as a floor.</summary>
    private Trend Extrapolated(Trend fitted) =>
        fitted.LevelsOff && ErrorFloor.IsFarAbove(Math.Exp(fitted.Samples[^1].V), options.Floor)
            ? fitted.Stalling()
            : fitted.InTheLimit(options.Dimension ?? 1);

    /// <summary>Finds an error of zero, or of round-off, where the law is still far above that. A crashed or stale run looks so.</summary>
    private string? SuddenDrop(Sample[] samples, ErrorFloor? floor, Trend fitted)
    {
        // In time, an error may start from zero or pass through it.
        var zeros = kept.Where(row => Points[row].Error == 0 && (Law == Law.Power || Abscissa(Points[row].X) > samples[^1].S));
        var drops = zeros.Concat(floor is null ? [] : [samples[floor.Start].Row])
            .Select(row => (Points[row].X, Points[row].Error, Due: Math.Exp(fitted.Line.At(Abscissa(Points[row].X)))))
            .Where(point => point.Due > GreatestDrop * Math.Max(Negligible, floor?.Level ?? 0));
        return options.Floor == 0 && drops.ToList() is [var (x, error, due), ..]
            ? Invariant($"The error drops to {error:g3} at x = {x:g4}, where the law gives {due:g3}. ")
                + "A crashed or stale run looks like this, and round-off does not. If it is right, leave it out with --floor."
            : null;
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
