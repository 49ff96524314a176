using System.Diagnostics.CodeAnalysis;
using EquationFree.Verification.Claims;
using EquationFree.Verification.Figures;

namespace EquationFree.Verification.Rates;

/// <summary>What values do as they are refined.</summary>
public enum Convergence
{
    /// <summary>There are too few usable values to tell.</summary>
    Unknown,

    /// <summary>They approach a limit from one side.</summary>
    Converging,

    /// <summary>Their changes alternate in sign.</summary>
    Oscillating,

    /// <summary>Their changes do not shrink.</summary>
    Diverging,
}

/// <summary>The rate and the limit that values alone imply, from the three finest, for even or uneven refinement.</summary>
public sealed class Richardson : IRate
{
    /// <summary>Roache's factor of safety for an observed order.</summary>
    private const double Safety = 1.25;

    /// <summary>A change below this share of the value is round-off.</summary>
    private const double RoundOff = 1e-13;

    /// <summary>How many times round-off the trend's next change may be, where the values have stopped changing.</summary>
    private const double GreatestDrop = 100;

    private readonly Law law;
    private readonly Sample[] finestFirst = [];
    private readonly string? problem;
    private readonly int sign = 1, skipped, dimension;
    private readonly double order = double.NaN, floor;
    private readonly bool isDirectionInDoubt;

    private Richardson((double X, double Value)[] points, RateOptions options)
    {
        double[] x = [.. points.Select(point => point.X)];
        (law, Points, floor, dimension) = (options.Law, points, options.Floor, options.Dimension ?? 1);
        var (refinement, kept) = (Refinements.Of(options, x), Refinements.Rows(options, x));
        problem = RateFit.Unfit(law, points, kept);
        if (problem is not null)
            return;

        // Here S is the logarithm of the step, so that the error goes as exp(order S).
        Sample[] Ordered(int direction) =>
            [.. kept.Select(row => new Sample(row, direction * LogStep(x[row]), points[row].Value)).OrderBy(sample => sample.S)];
        var isTold = law == Law.Exponential || options is not { Refinement: Refinement.Unknown, Dimension: null, Finest: null };
        var isCount = isTold
            ? refinement == Refinement.Count
            : x.All(value => double.IsInteger(value) && value >= 2)
                && !Converges(OrderOf(AboveFloor(Ordered(1)))) && Converges(OrderOf(AboveFloor(Ordered(-1))));
        isDirectionInDoubt = refinement != (isCount ? Refinement.Count : Refinement.Step);
        sign = isCount && law == Law.Power ? -1 : 1;
        var all = Ordered(sign);
        finestFirst = AboveFloor(all);
        skipped = all.Length - finestFirst.Length;
        if (finestFirst.Length < 3)
        {
            problem = "Richardson's method needs 3 rows whose values differ by more than round-off.";
            return;
        }

        var found = OrderOf(finestFirst);
        var correction = (finestFirst[0].V - finestFirst[1].V) / (Math.Exp(found * (finestFirst[1].S - finestFirst[0].S)) - 1);
        var due = skipped > 0 ? Math.Abs(correction) * (1 - Math.Exp(found * (all[skipped - 1].S - finestFirst[0].S))) : 0;
        if (Converges(found) && floor == 0 && due > GreatestDrop * RoundOff * Math.Abs(finestFirst[0].V))
        {
            problem = Invariant($"The values freeze at {finestFirst[0].V:g10}, where their trend gives a further change of {due:g2}. ")
                + "A stale run looks like this, and round-off does not. If it is right, leave it out with --floor.";
            return;
        }

        order = found;
        var oscillates = Math.Sign(finestFirst[1].V - finestFirst[0].V) * Math.Sign(finestFirst[2].V - finestFirst[1].V) < 0;
        Convergence = oscillates ? Convergence.Oscillating : Converges(order) ? Convergence.Converging : Convergence.Diverging;
        if (Convergence == Convergence.Converging)
            Limit = new Quantity(finestFirst[0].V + correction, Safety * Math.Abs(correction));
    }

    /// <summary>All points as given.</summary>
    public IReadOnlyList<(double X, double Value)> Points { get; }

    /// <summary>What the three finest values do.</summary>
    public Convergence Convergence { get; }

    /// <summary>
    /// The observed rate; unknown unless the values converge. Its error is twice its change from the next coarser three rows, and zero
    /// without those.
    /// </summary>
    public Quantity Rate => Convergence == Convergence.Converging ? Observed(sign) : Quantity.Unknown;

    /// <summary>
    /// The order at which the values converge under refinement, whether x is a step or a count; not above zero if they diverge. Unknown
    /// if they oscillate, or if x could be a step as well as a count.
    /// </summary>
    public Quantity Order => isDirectionInDoubt ? Quantity.Unknown : Observed(dimension);

    /// <summary>Whether the rate's error is an estimate, which takes a fourth row that follows the trend.</summary>
    public bool HasErrorBar => finestFirst.Length > 3 && !double.IsNaN(OrderOf(finestFirst.AsSpan(1)));

    /// <summary>The extrapolated value, with 1.25 times its distance from the finest as its error. Unknown unless they converge.</summary>
    public Quantity Limit { get; } = Quantity.Unknown;

    /// <summary>The grid convergence index: the error of <see cref="Limit"/> as a share of the finest value.</summary>
    public double GridConvergenceIndex => Limit.IsKnown ? Limit.Error / Math.Abs(finestFirst[0].V) : double.NaN;

    /// <summary>For each point, the rate from it and the two next coarser ones; NaN where there is none.</summary>
    public IReadOnlyList<double> LocalRates
    {
        get
        {
            var rates = Enumerable.Repeat(double.NaN, Points.Count).ToArray();
            foreach (var (place, sample) in finestFirst.Index())
                rates[sample.Row] = sign * OrderOf(finestFirst.AsSpan(place));
            return rates;
        }
    }

    /// <summary>The indices of the points that the rate and its error rest on.</summary>
    internal IEnumerable<int> Used => finestFirst.Take(HasErrorBar ? 4 : 3).Select(sample => sample.Row);

    string? IRate.WhyNoOrder => isDirectionInDoubt && !double.IsNaN(order) ? $"There is no order. {Refinements.Doubt}" : null;

    string? IRate.Warning => null;

    IEnumerable<string> IRate.Caveats => !Rate.IsKnown
        ? []
        : OrderCheck.LeftOut(Points.Count, Used).Concat(HasErrorBar ? [] : ["The rate rests on three rows, and has no error bar."]);

    /// <summary>
    /// Extrapolates values, in any order. The finest has the least x for a power law, and the greatest for an exponential one. Whole
    /// numbers from 2 up under which the values converge only as x grows are taken for counts, and the rate is then negative.
    /// </summary>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The other overload's last parameter is required, and of another type.")]
    public static Richardson Of(IEnumerable<double> x, IEnumerable<double> values, Law law = Law.Power) =>
        Of(x, values, new RateOptions { Law = law });

    /// <summary>The same, where the options may tell a step from a count: values that diverge in one converge in the other.</summary>
    /// <exception cref="InputException">The options are wrong.</exception>
    public static Richardson Of(IEnumerable<double> x, IEnumerable<double> values, RateOptions options)
    {
        options.Check();
        double[] abscissae = [.. x], ordinates = [.. values];
        return abscissae.Length == ordinates.Length
            ? new Richardson([.. abscissae.Zip(ordinates)], options)
            : throw new ArgumentException($"There are {abscissae.Length} values of x, but {ordinates.Length} values.");
    }

    /// <summary>The values, with the limit and the law that leads to it.</summary>
    public Panel ToPanel(string xLabel, string valueLabel = "value")
    {
        (double X, double)[] points = [.. Points.OrderBy(point => point.X)];
        List<Series> series = [new("values", points, Line.None, Marker.Dot)];
        if (Limit.IsKnown)
        {
            var (fine, coarse) = (finestFirst[0], finestFirst[2]);
            var curve = Enumerable.Range(0, 51).Select(step => double.Lerp(fine.S, coarse.S, step / 50.0)).Select(s =>
                (law == Law.Power ? Math.Exp(sign * s) : -s, double.Lerp(Limit.Value, fine.V, Math.Exp(sign * Rate.Value * (s - fine.S)))));
            series.Add(new(Invariant($"rate {Rate.Value:g4}"), [.. curve], Line.Dotted) { Colour = Series.Black });
            series.Add(new(Invariant($"limit {Limit.Value:g7}"), [(points[0].X, Limit.Value), (points[^1].X, Limit.Value)], Line.Dashed));
        }

        return new Panel(new Axis(xLabel, law == Law.Power), new Axis(valueLabel), series);
    }

    /// <summary>The outcome in words.</summary>
    public override string ToString() => Convergence switch
    {
        Convergence.Unknown => problem!,
        Convergence.Oscillating => "The three finest values are oscillating, so they give no rate and no limit.",
        Convergence.Diverging => "The three finest values are diverging: their changes do not shrink, so they have no rate and no limit.",
        _ => Invariant($"The rate is {Rate.Value:g5}")
            + (HasErrorBar ? Invariant($" ± {Rate.Error:g2}")
                : finestFirst.Length > 3 ? " (the next coarser row is off the trend, so there is no estimate of its error)"
                : " (three rows give no estimate of its error)")
            + Invariant($".\nThe limit is {Limit.Value:g10} ± {Limit.Error:g2}")
            + (double.IsFinite(GridConvergenceIndex)
                ? Invariant($", and the grid convergence index is {100 * GridConvergenceIndex:g3}%.")
                : ".")
            + (sign < 0 ? " Here x is taken for a count, so the finest rows are those where it is greatest." : "")
            + (skipped > 0 ? Invariant($" Left out, on the floor: the finest {skipped}.") : ""),
    };

    private static bool Converges(double order) => order > 1e-6;

    /// <summary>The order p for which v = limit + c exp(p S) passes through the first three samples; NaN if none does.</summary>
    private static double OrderOf(ReadOnlySpan<Sample> samples)
    {
        if (samples is not [var fine, var middle, var coarse, ..] || (coarse.V - middle.V) / (middle.V - fine.V) is not (> 0 and var ratio))
            return double.NaN;

        // ratio = (exp(p b) - 1) / (1 - exp(-p a)), which grows with p and passes b / a at p = 0.
        var (a, b) = (middle.S - fine.S, coarse.S - middle.S);
        var (low, high) = ratio > b / a ? (0, Math.Log(1 + ratio) / b) : (-Math.Log(1 + 1 / ratio) / a, 0.0);
        for (var halving = 0; halving < 60; halving++)
        {
            var p = (low + high) / 2;
            (low, high) = Math.Exp(p * (a + b) / 2) * Math.Sinh(p * b / 2) / Math.Sinh(p * a / 2) < ratio ? (p, high) : (low, p);
        }

        return double.IsFinite(high + low) ? high : double.NaN;
    }

    private Sample[] AboveFloor(Sample[] samples) => [.. samples.SkipWhile(
        (sample, i) => i + 1 < samples.Length && Math.Abs(samples[i + 1].V - sample.V) <= Math.Max(floor, RoundOff * Math.Abs(sample.V)))];

    private Quantity Observed(int factor) => double.IsNaN(order)
        ? Quantity.Unknown
        : Quantity.FromRefinement(factor * order, factor * (HasErrorBar ? OrderOf(finestFirst.AsSpan(1)) : order));

    private double LogStep(double x) => law == Law.Power ? Math.Log(x) : -x;
}
