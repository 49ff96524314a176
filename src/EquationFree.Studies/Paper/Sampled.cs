using EquationFree.Verification.Claims;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace EquationFree.Studies.Paper;

/// <summary>A smooth function that is known at some points, and what can be said of it between them.</summary>
internal sealed class Sampled
{
    /// <summary>Of two samples closer than this share of the range, one is left out, lest their scatter bend the spline.</summary>
    private const double LeastGap = 2e-3;

    /// <summary>A spline is searched at this many points between two samples.</summary>
    private const int Subdivisions = 16;

    private readonly (double X, Quantity Y)[] samples;
    private readonly CubicSpline spline;
    private readonly LinearSpline polyline;

    public Sampled(IEnumerable<(double X, Quantity Y)> points)
    {
        samples = [.. points.DistinctBy(point => point.X).OrderBy(point => point.X)];
        var (knots, gap) = (new List<(double X, Quantity Y)>(), LeastGap * (samples[^1].X - samples[0].X));
        foreach (var sample in samples.Where(sample => knots.Count == 0 || sample.X > knots[^1].X + gap))
            knots.Add(sample);
        const SplineBoundaryCondition Ends = SplineBoundaryCondition.ParabolicallyTerminated;
        spline = CubicSpline.InterpolateBoundaries(knots.Select(knot => knot.X), knots.Select(knot => knot.Y.Value), Ends, 0, Ends, 0);
        polyline = LinearSpline.InterpolateSorted([.. samples.Select(sample => sample.X)], [.. samples.Select(sample => sample.Y.Value)]);
    }

    public Sampled(IEnumerable<(double X, double Y)> points)
        : this(points.Select(point => (point.X, Quantity.Exact(point.Y))))
    {
    }

    /// <summary>The cubic spline through the samples.</summary>
    public double At(double x) => spline.Interpolate(x);

    /// <summary>The greatest value, by default over all the samples' range; unknown if the window reaches beyond that.</summary>
    public Quantity Greatest((double Lower, double Upper)? window = null) => Peak(value => value, window);

    /// <inheritdoc cref="Greatest"/>
    public Quantity GreatestSize((double Lower, double Upper)? window = null) => Peak(Math.Abs, window);

    /// <summary>The least value, likewise.</summary>
    public Quantity Least((double Lower, double Upper)? window = null)
    {
        var peak = Peak(value => -value, window);
        return peak with { Value = -peak.Value };
    }

    // The spline's peak, with the window's edges. Its distance from that of the straight lines shows what the sampling leaves in doubt.
    private Quantity Peak(Func<double, double> height, (double Lower, double Upper)? window)
    {
        var (lower, upper) = window ?? (samples[0].X, samples[^1].X);
        if (lower < samples[0].X || upper > samples[^1].X || !samples.All(sample => sample.Y.IsKnown))
            return Quantity.Unknown;
        double[] corners = [lower, .. samples.Select(sample => sample.X).Where(x => x > lower && x < upper), upper];
        var grid = corners.Zip(corners.Skip(1), (from, to) => Generate.LinearSpaced(Subdivisions + 1, from, to)).SelectMany(x => x);
        var peak = Quantity.FromRefinement(grid.Max(x => height(At(x))), corners.Max(x => height(polyline.Interpolate(x))));
        var (first, last) = (samples.Last(sample => sample.X <= lower).X, samples.First(sample => sample.X >= upper).X);
        return peak with { Error = peak.Error + samples.Where(sample => sample.X >= first && sample.X <= last).Max(each => each.Y.Error) };
    }
}
