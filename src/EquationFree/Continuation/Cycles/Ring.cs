using EquationFree.Solving;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EquationFree.Continuation.Cycles;

/// <summary>
/// The linearised equations of a ring of segments. The unknowns are the changes of each segment's healed start and duration, and then of
/// the parameter. Each segment has a row for each variable, which joins its end to the next start, and a phase condition: the change is
/// at right angles to a slide of its start along the cycle. So a start stays on its section where the cycle is fast, and where it is
/// slow, as beside a saddle, the segments on both sides share the time.
/// </summary>
internal sealed class Ring
{
    private readonly Transfer[] transfers;
    private readonly Matrix scaled;
    private readonly Vector scales;
    private readonly int size, stride;

    /// <param name="shooting">The problem and its scales.</param>
    /// <param name="slopes">The derivatives of each segment.</param>
    /// <param name="waveform">The cycle, or one like it.</param>
    /// <param name="share">Directions that outlast healing by less than this are left alone.</param>
    public Ring(Shooting shooting, IReadOnlyList<SegmentSlopes> slopes, Waveform waveform, double share = 0)
    {
        (scales, size, stride) = (shooting.StateScales, shooting.Cycles.Dimension, shooting.Cycles.Dimension + 1);
        transfers = [.. slopes.Select(each => each.Transfer(scales, share))];
        Units = slopes.SelectMany(_ => scales.Append(waveform.Period)).Append(shooting.Metric.Scales[^1]).ToVector();
        var rows = Matrix.Build.Dense(Units.Count - 1, Units.Count);
        void Add(int row, int column, Matrix block) =>
            rows.SetSubMatrix(row, column, rows.SubMatrix(row, block.RowCount, column, block.ColumnCount) + block);
        foreach (var (j, transfer) in transfers.Index())
        {
            var (own, next, velocity) = (j * stride, (j + 1) % transfers.Length * stride, slopes[j].Velocity);
            Add(own, 0, Spread(j, transfer.OfEnd));
            Add(own, own + size, velocity.ToColumnMatrix());
            Add(own, next, -Matrix.Build.DenseIdentity(size));
            if (shooting.Cycles.Holding is { } holding)
                Add(own, own, -holding);

            var section = waveform.Roundness * velocity * Math.Pow(waveform.Period, 2);
            Add(own + size, next, section.ToRowMatrix());
            rows[own + size, own + size] += 1;
            rows[own + size, next + size] -= 1;
        }

        scaled = rows.InUnitsOf(Units);
    }

    /// <summary>The scale of each unknown.</summary>
    public Vector Units { get; }

    public IReadOnlyList<Transfer> Transfers => transfers;

    /// <summary>A derivative by one segment's healed start and the parameter, as one by all unknowns.</summary>
    public Matrix Spread(int segment, Matrix slopes)
    {
        var spread = Matrix.Build.Dense(slopes.RowCount, Units.Count);
        spread.SetSubMatrix(0, segment * stride, slopes.SubMatrix(0, slopes.RowCount, 0, size));
        spread.SetColumn(Units.Count - 1, slopes.Column(size));
        return spread;
    }

    /// <summary>The derivatives of the period and of the parameter.</summary>
    public Matrix OfPeriodAndParameter() => Matrix.Build.DenseOfRowVectors(
        Units.MapIndexed((k, _) => k % stride == size ? 1.0 : 0), (0 * Units).With(Units.Count - 1, 1));

    /// <summary>The equations with one more, which holds a weighted sum of the unknowns.</summary>
    public Bordered Holding(Vector weights)
    {
        var row = weights.PointwiseMultiply(Units);
        return new Bordered(this, scaled.Stack(row.Normalize(2).ToRowMatrix()).LU());
    }

    /// <summary>A change of the unknowns, with the lifted starts in the place of the healed ones.</summary>
    public Vector Lift(Vector change) => WithStates(change, (transfer, healed) => transfer.Lift(healed, change[^1]));

    /// <summary>The scaled length of a change, without what lies along directions that healing wipes out. No step can mend that.</summary>
    public double Length(Vector change) => WithStates(change, (transfer, healed) => transfer.Feasible(healed)).ScaledNorm(Units);

    private Vector WithStates(Vector change, Func<Transfer, Vector, Vector> state) => transfers
        .SelectMany((transfer, j) => state(transfer, change.SubVector(j * stride, size)).Append(change[j * stride + size]))
        .Append(change[^1]).ToVector();

    /// <summary>The equations, made square and factorised.</summary>
    internal sealed class Bordered(Ring ring, LU<double> factors)
    {
        /// <summary>The change along the curve, by which the held sum grows.</summary>
        public Vector Tangent => factors.Solve((0 * ring.Units).With(ring.Units.Count - 1, 1)).PointwiseMultiply(ring.Units);

        /// <summary>The Newton step against the misses of the segments' ends.</summary>
        public Vector Step(IEnumerable<Vector> misses) => -factors.Solve(Scaled(misses)).PointwiseMultiply(ring.Units);

        /// <summary>How far errors in the segments' ends can move what has the given derivatives by the unknowns.</summary>
        public Vector Response(Matrix slopes, IEnumerable<Vector> errors) =>
            (slopes * Matrix.Build.DiagonalOfDiagonalVector(ring.Units) * factors.Inverse()).PointwiseAbs() * Scaled(errors);

        private Vector Scaled(IEnumerable<Vector> ends) =>
            ends.SelectMany(end => end.PointwiseDivide(ring.scales).Append(0)).Append(0).ToVector();
    }
}
