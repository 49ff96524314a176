namespace EquationFree.Verification.Tables;

/// <summary>A point to be held to a polyline.</summary>
/// <param name="X">Its abscissa.</param>
/// <param name="Y">Its ordinate.</param>
/// <param name="AlongX">The tolerance of the abscissa.</param>
/// <param name="AlongY">The tolerance of the ordinate.</param>
/// <param name="IsExpected">Whether relative tolerances refer to this point, and not to the polyline.</param>
internal readonly record struct Probe(double X, double Y, Tolerance AlongX, Tolerance AlongY, bool IsExpected);

/// <summary>A point of a polyline, with the shares of the two tolerances that lie between it and a probe.</summary>
internal readonly record struct Foot(int Segment, double X, double Y, double ShareX, double ShareY)
{
    public static Foot None => new(-1, double.NaN, double.NaN, double.PositiveInfinity, double.PositiveInfinity);

    public double Share => Math.Max(ShareX, ShareY);
}

/// <summary>The segments between consecutive finite points, in a tree of bounding boxes that finds the one nearest to a probe.</summary>
internal sealed class Polyline
{
    private const int SegmentsInLeaf = 8;
    private const int Patience = 200;
    private const double Rounding = 1e-15;

    private readonly ArraySegment<double> x, y;
    private readonly Func<int, bool>? includes;
    private readonly Box[] boxes;
    private readonly int leaves;
    private long patientUntil;

    /// <summary>
    /// Segment i runs from point i to point i + 1. It is point i alone at the end, and before a point that is not finite.
    /// </summary>
    public Polyline(Column x, Column y, Func<int, bool>? includes = null)
    {
        (this.x, this.y, this.includes) = (x.Values, y.Values, includes);
        leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(x.Count / SegmentsInLeaf + 1));
        boxes = new Box[2 * leaves];
        Array.Fill(boxes, Box.Empty);
        for (var segment = 0; segment < x.Count; segment++)
        {
            ref var leaf = ref boxes[leaves + segment / SegmentsInLeaf];
            if (Has(segment))
                leaf = leaf.With(Corner(segment)).With(Corner(End(segment)));
        }

        for (var node = leaves - 1; node > 0; node--)
            boxes[node] = boxes[2 * node].With(boxes[2 * node + 1]);
    }

    /// <summary>How many segments all searches have tried.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// The nearest point, or any that is near enough: at first, and by a looser bound once the search grows long, as it does where a
    /// curve passes the same place many times. The search starts around the guesses.
    /// </summary>
    public Foot Nearest(in Probe probe, int guess, int otherGuess, (double AtFirst, double Later) enough)
    {
        var best = Foot.None;
        patientUntil = Work + Patience;
        foreach (var segment in (ReadOnlySpan<int>)[guess + 1, guess, guess - 1, guess + 2, guess - 2, otherGuess, otherGuess - 1])
        {
            if (Try(segment, probe, enough, ref best))
                return best;
        }

        Search(1, probe, enough, ref best);
        return best;
    }

    private bool IsFinite(int point) => point < x.Count && double.IsFinite(x[point]) && double.IsFinite(y[point]);

    private bool Has(int segment) => segment >= 0 && IsFinite(segment) && (includes?.Invoke(segment) ?? true);

    private int End(int segment) => IsFinite(segment + 1) ? segment + 1 : segment;

    private Box Corner(int point) => new(x[point], x[point], y[point], y[point]);

    private bool Search(int node, in Probe probe, (double AtFirst, double Later) enough, ref Foot best)
    {
        if (node >= leaves)
        {
            for (var offset = 0; offset < SegmentsInLeaf; offset++)
            {
                if (Try((node - leaves) * SegmentsInLeaf + offset, probe, enough, ref best))
                    return true;
            }

            return false;
        }

        var (left, right) = (boxes[2 * node].LeastShare(probe), boxes[2 * node + 1].LeastShare(probe));
        var nearer = left <= right ? 2 * node : 2 * node + 1;
        return (Math.Min(left, right) < best.Share && Search(nearer, probe, enough, ref best))
            || (Math.Max(left, right) < best.Share && Search(nearer ^ 1, probe, enough, ref best));
    }

    private bool Try(int segment, in Probe probe, (double AtFirst, double Later) enough, ref Foot best)
    {
        if (!Has(segment))
            return false;
        Work++;
        var end = End(segment);
        var (x0, y0, dx, dy) = (x[segment], y[segment], x[end] - x[segment], y[end] - y[segment]);
        Keep(FootAt(segment, x0, y0, 0, 0, probe), ref best);
        Keep(FootAt(segment, x[end], y[end], 0, 0, probe), ref best);

        // Along a segment the greater of the two shares is least at an end, or where they are equal: (a + t dx) / u = ±(b + t dy) / v.
        var (a, b, u, v) = (x0 - probe.X, y0 - probe.Y, probe.AlongX.At(probe.X), probe.AlongY.At(probe.Y));
        (u, v) = Math.Max(u, v) is > 0 and var larger ? (u / larger, v / larger) : (1, 1);
        foreach (var t in (ReadOnlySpan<double>)[(b * u - a * v) / (dx * v - dy * u), -(b * u + a * v) / (dx * v + dy * u)])
        {
            // Interpolating rounds, and that must not count against a tolerance of zero.
            if (t is > 0 and < 1)
                Keep(FootAt(segment, x0 + t * dx, y0 + t * dy, Rounding * Math.Abs(t * dx), Rounding * Math.Abs(t * dy), probe), ref best);
        }

        return best.Share <= (Work < patientUntil ? enough.AtFirst : enough.Later);
    }

    private static void Keep(Foot foot, ref Foot best)
    {
        if (foot.Share < best.Share || best.Segment < 0)
            best = foot;
    }

    private static Foot FootAt(int segment, double x, double y, double slackX, double slackY, in Probe probe) => new(
        segment, x, y,
        probe.AlongX.Share(Math.Max(0, Math.Abs(x - probe.X) - slackX), probe.IsExpected ? probe.X : x),
        probe.AlongY.Share(Math.Max(0, Math.Abs(y - probe.Y) - slackY), probe.IsExpected ? probe.Y : y));

    private readonly record struct Box(double Left, double Right, double Bottom, double Top)
    {
        public static Box Empty => new(double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity);

        public Box With(Box other) =>
            new(Math.Min(Left, other.Left), Math.Max(Right, other.Right), Math.Min(Bottom, other.Bottom), Math.Max(Top, other.Top));

        /// <summary>A lower bound on the share of any point in the box.</summary>
        public double LeastShare(in Probe probe) => Math.Max(
            LeastShare(Left, Right, probe.X, probe.AlongX, probe.IsExpected),
            LeastShare(Bottom, Top, probe.Y, probe.AlongY, probe.IsExpected));

        private static double LeastShare(double low, double high, double at, Tolerance tolerance, bool isExpected) =>
            at >= low && at <= high
                ? 0
                : Math.Min(tolerance.Share(low - at, isExpected ? at : low), tolerance.Share(high - at, isExpected ? at : high));
    }
}
