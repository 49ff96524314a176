using System.Text.RegularExpressions;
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
public sealed partial class Richardson
{
    /// <summary>Roache's factor of safety for an observed order.</summary>
    private const double Safety = 1.25;

    /// <summary>A change below this share of the value is round-off.</summary>
    private const double RoundOff = 1e-13;

    private readonly Law law;
    private readonly Sample[] finestFirst = [];
    private readonly string? problem;
    private readonly int sign = 1, skipped;

    private Richardson(Law law, (double X, double Value)[] points, Refinement refinement)
    {
        (this.law, Points) = (law, points);
        problem = RateFit.Unfit(law, points);
        if (problem is not null)
            return;

        // Here S is the logarithm of the step, so that the error goes as exp(order S).
        Sample[] Ordered(int direction) =>
            [.. points.Select((point, row) => new Sample(row, direction * LogStep(point.X), point.Value)).OrderBy(sample => sample.S)];
        var isCount = law == Law.Power && points.All(point => double.IsInteger(point.X)) && refinement switch
        {
            Refinement.Count => true,
            Refinement.Step => false,
            _ => points.All(point => point.X >= 2)
                && !Converges(Order(AboveFloor(Ordered(1)))) && Converges(Order(AboveFloor(Ordered(-1)))),
        };
        sign = isCount ? -1 : 1;
        finestFirst = AboveFloor(Ordered(sign));
        skipped = points.Length - finestFirst.Length;
        if (finestFirst.Length < 3)
        {
            problem = "Richardson's method needs 3 rows whose values differ by more than round-off.";
            return;
        }

        var order = Order(finestFirst);
        var oscillates = Math.Sign(finestFirst[1].V - finestFirst[0].V) * Math.Sign(finestFirst[2].V - finestFirst[1].V) < 0;
        Convergence = oscillates ? Convergence.Oscillating : Converges(order) ? Convergence.Converging : Convergence.Diverging;
        if (!double.IsNaN(order))
            Rate = Quantity.FromRefinement(sign * order, sign * (HasErrorEstimate ? Order(finestFirst.AsSpan(1)) : order));
        if (Convergence != Convergence.Converging)
            return;
        var correction = (finestFirst[0].V - finestFirst[1].V) / (Math.Exp(order * (finestFirst[1].S - finestFirst[0].S)) - 1);
        Limit = new Quantity(finestFirst[0].V + correction, Safety * Math.Abs(correction));
    }

    private enum Refinement
    {
        Unknown,
        Step,
        Count,
    }

    /// <summary>All points as given.</summary>
    public IReadOnlyList<(double X, double Value)> Points { get; }

    /// <summary>What the three finest values do.</summary>
    public Convergence Convergence { get; }

    /// <summary>The observed rate. Its error is twice its change from the next coarser three rows, and zero without those.</summary>
    public Quantity Rate { get; } = Quantity.Unknown;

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
                rates[sample.Row] = sign * Order(finestFirst.AsSpan(place));
            return rates;
        }
    }

    internal bool HasErrorEstimate => finestFirst.Length > 3 && !double.IsNaN(Order(finestFirst.AsSpan(1)));

    /// <summary>
    /// Extrapolates values, in any order. The finest has the least x for a power law, and the greatest for an exponential one. Whole
    /// numbers from 2 up under which the values converge only as x grows are taken for counts, and the rate is then negative.
    /// </summary>
    public static Richardson Of(IEnumerable<double> x, IEnumerable<double> values, Law law = Law.Power) => Of(x, values, law, "");

    /// <summary>The same, where the name of x may tell a step from a count: values that diverge in one converge in the other.</summary>
    internal static Richardson Of(IEnumerable<double> x, IEnumerable<double> values, Law law, string name)
    {
        double[] abscissae = [.. x], ordinates = [.. values];
        var refinement = StepName().IsMatch(name) ? Refinement.Step : CountName().IsMatch(name) ? Refinement.Count : Refinement.Unknown;
        return abscissae.Length == ordinates.Length
            ? new Richardson(law, [.. abscissae.Zip(ordinates)], refinement)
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
        Convergence.Diverging => "The three finest values are diverging: their changes do not shrink, so they have no limit."
            + (Rate.IsKnown ? Invariant($" The rate is {Rate.Value:g5}.") : ""),
        _ => Invariant($"The rate is {Rate.Value:g5}")
            + (HasErrorEstimate ? Invariant($" ± {Rate.Error:g2}")
                : finestFirst.Length > 3 ? " (the next coarser row is off the trend, so there is no estimate of its error)"
                : " (three rows give no estimate of its error)")
            + Invariant($".\nThe limit is {Limit.Value:g10} ± {Limit.Error:g2}")
            + (double.IsFinite(GridConvergenceIndex)
                ? Invariant($", and the grid convergence index is {100 * GridConvergenceIndex:g3}%.")
                : ".")
            + (sign < 0 ? " Here x is taken for a count, so the finest rows are those where it is greatest." : "")
            + (skipped > 0 ? Invariant($" Left out, on the round-off floor: the finest {skipped}.") : ""),
    };

    private static bool Converges(double order) => order > 1e-6;

    private static Sample[] AboveFloor(Sample[] samples) =>
        [.. samples.SkipWhile(
            (sample, i) => i + 1 < samples.Length && Math.Abs(samples[i + 1].V - sample.V) <= RoundOff * Math.Abs(sample.V))];

    /// <summary>The order p for which v = limit + c exp(p S) passes through the first three samples; NaN if none does.</summary>
    private static double Order(ReadOnlySpan<Sample> samples)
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

    [GeneratedRegex(@"^(h|[dδ][xyzrst]|delta.*)$|(step|spacing|width)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StepName();

    [GeneratedRegex("^n[xyzt]?$|cells|points|nodes|elements|steps|samples|dofs", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountName();

    private double LogStep(double x) => law == Law.Power ? Math.Log(x) : -x;
}
