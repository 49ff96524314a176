namespace EquationFree.Verification.Tables;

/// <summary>
/// Widens the tolerances of a random simulator's curve by its error bars, which are in the columns NAME_error. Two curves that were made
/// under different seeds then match, and two that lie a few error bars apart do not.
/// </summary>
internal sealed class CurveNoise
{
    /// <summary>A curve whose bars are this many times those of the expected one would match almost anything.</summary>
    private const double Coarser = 3;

    /// <summary>A bifurcation's bars hold for the points within this many of them, which another run may put on its other side.</summary>
    private const double Beside = 2;

    /// <summary>A bar covers one point. For all points of a curve to match, the two bars together are widened by this factor.</summary>
    private const double ManyPoints = 1.4;

    private readonly Side expected, actual;
    private readonly List<ColumnPair> coordinates;

    /// <param name="columns">The two tables.</param>
    /// <param name="coordinates">The abscissa, and then the ordinates.</param>
    public CurveNoise(ColumnPairs columns, List<ColumnPair> coordinates)
    {
        this.coordinates = coordinates;
        expected = new Side(columns.Expected, coordinates.ConvertAll(pair => pair.Expected), coordinates);
        actual = new Side(columns.Actual, coordinates.ConvertAll(pair => pair.Actual), coordinates);
    }

    public static bool HasBars(Table table, string column) => table.IndexOf($"{column}_error") is not null;

    /// <summary>The coordinates, each with what the error bars add to its tolerance.</summary>
    public List<ColumnPair> Widened(Tally tally)
    {
        var spans = coordinates.ConvertAll(pair => pair.Extent.Span > 0 ? pair.Extent.Span : double.PositiveInfinity);
        var (inActual, inExpected) = (expected.Nearest(actual, spans), actual.Nearest(expected, spans));
        return
        [
            .. coordinates.Select((pair, i) =>
            {
                var (before, now) = (expected.Typical(i), actual.Typical(i));
                if (before > 0 && now > Coarser * before + pair.Tolerance.At(pair.Extent.Largest))
                {
                    tally.Problem(Invariant($"The error bars of {Wording.Quote(pair.Title)} are about {now:g2}, where {before:g2} are ")
                        + "expected, so a match would say little. Allow as many runs as the golden had.");
                }

                return pair with
                {
                    Allowance = (isExpected, row) => ManyPoints * (isExpected
                        ? double.Hypot(expected.Bars[i][row], actual.Bars[i][inActual[row]])
                        : double.Hypot(actual.Bars[i][row], expected.Bars[i][inExpected[row]])),
                };
            }),
        ];
    }

    private sealed class Side
    {
        private readonly List<Column> values;

        public Side(Table table, List<Column> values, List<ColumnPair> names)
        {
            this.values = values;
            double[] Own(string name) => table.IndexOf($"{name}_error") is { } index && table.Columns[index].IsNumeric
                ? [.. table.Columns[index].Values.Select(bar => double.IsFinite(bar) ? bar : 0)]
                : new double[values[0].Count];
            var own = names.ConvertAll(pair => Own(pair.Title));
            var labels = table.IndexOf("label") is { } place ? table.Columns[place] : null;
            var bifurcations = Rows.Where(row => labels is not null && BranchPairing.IsBifurcation(labels.Text(row))).ToList();
            bool IsBeside(int row, int other) =>
                Math.Abs(values[0].Values[row] - values[0].Values[other]) <= Beside * own[0][other]
                && Enumerable.Range(Math.Min(row, other), Math.Abs(row - other))
                    .All(between => Math.Abs(values[0].Values[between] - values[0].Values[other]) <= Beside * own[0][other]);
            var near = Rows.Select(row => bifurcations.Where(other => IsBeside(row, other)).Append(row).ToList()).ToList();
            Bars = own.ConvertAll(bars => near.Select(rows => rows.Max(row => bars[row])).ToArray());
        }

        /// <summary>For each coordinate, the bar of each row.</summary>
        public List<double[]> Bars { get; }

        private IEnumerable<int> Rows => Enumerable.Range(0, values[0].Count);

        public double Typical(int coordinate) => Bars[coordinate].Order().ElementAtOrDefault(values[0].Count / 2);

        /// <summary>For each row, the nearest of another table's.</summary>
        public int[] Nearest(Side other, List<double> spans) =>
        [
            .. Rows.Select(row => other.Rows.MinBy(candidate =>
                spans.Select((span, i) => Math.Abs(values[i].Values[row] - other.values[i].Values[candidate]) / span).Sum())),
        ];
    }
}
