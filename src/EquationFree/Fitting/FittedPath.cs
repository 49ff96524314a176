using EquationFree.Solving;

namespace EquationFree.Fitting;

/// <summary>A trajectory of a fitted drift, as far as the fits reach.</summary>
internal sealed class FittedPath
{
    /// <summary>
    /// A step is at most these shares of the duration, of a fit's radius, and of the time in which the fastest mode changes.
    /// </summary>
    private const double OfDuration = 1.0 / 48, OfRadius = 0.05, OfFastest = 0.4;

    /// <summary>Each step is kept, with the replicas of its error.</summary>
    private const int MostSteps = 100_000;

    private readonly Atlas atlas;
    private readonly double delta;

    /// <param name="atlas">The fits.</param>
    /// <param name="delta">The time over which their drift is.</param>
    /// <param name="start">The healed state to start from.</param>
    /// <param name="duration">The time to cover; negative to go backward.</param>
    /// <param name="eulerStep">The length of Euler's steps; null for short ones of the fourth order.</param>
    /// <param name="isKnown">Whether the fits can be trusted at a state.</param>
    public FittedPath(Atlas atlas, double delta, Vector start, double duration, double? eulerStep, Func<double[], bool> isKnown)
    {
        (this.atlas, this.delta, Points) = (atlas, delta, [(0, start)]);
        while (Points[^1].Time != duration && Points.Count <= MostSteps && isKnown([.. Points[^1].State]))
        {
            var (time, state) = Points[^1];
            var length = eulerStep ?? Step(state, Math.Abs(duration));
            var next = length * (1 + 1e-9) >= Math.Abs(duration - time) ? duration : time + Math.CopySign(length, duration);
            var move = eulerStep is null ? RungeKutta(state, next - time) : Velocity(state) * (next - time);
            Points.Add((next, atlas.Space.Clamp([.. state + move]).ToVector()));
        }

        IsKnown = isKnown([.. Points[^1].State]);
    }

    public List<(double Time, Vector State)> Points { get; }

    /// <summary>Whether the fits hold at its last point.</summary>
    public bool IsKnown { get; }

    /// <summary>The state at a time, between the points; NaN beyond the last.</summary>
    public Vector At(double time)
    {
        var after = Points.FindIndex(point => Math.Abs(point.Time) >= Math.Abs(time));
        if (after <= 0)
            return Points[0].State * (after == 0 ? 1 : double.NaN);
        var (from, to) = (Points[after - 1], Points[after]);
        return from.State + (to.State - from.State) * ((time - from.Time) / (to.Time - from.Time));
    }

    /// <summary>How each point would move if the drift changed by a surface, to the first order and by the trapezoidal rule.</summary>
    public List<Matrix> Response(Surface change)
    {
        var (identity, slopes) = (Matrix.Build.DenseIdentity(atlas.Space.Variables), Points.ConvertAll(point => Slopes(point.State)));
        var forcing = Points.ConvertAll(point => change([.. point.State]) / delta);
        List<Matrix> moves = [Matrix.Build.Dense(forcing[0].RowCount, forcing[0].ColumnCount)];
        for (var k = 1; k < Points.Count; k++)
        {
            var half = (Points[k].Time - Points[k - 1].Time) / 2;
            moves.Add(
                (identity - half * slopes[k]).Solve((identity + half * slopes[k - 1]) * moves[^1] + half * (forcing[k - 1] + forcing[k])));
        }

        return moves;
    }

    /// <summary>
    /// What the five-point difference over delta leaves of the drift: the fourth power of its slopes, times itself, over 7680.
    /// </summary>
    public Matrix Truncation(double[] state) => ((Slopes(state.ToVector()) * delta).Power(4) * atlas.Drift(state) / 7680).ToColumnMatrix();

    private Vector Velocity(Vector state) => atlas.Drift([.. state]) / delta;

    private Matrix Slopes(Vector state) => atlas.Expand(atlas.Drift, state).Slopes / delta;

    private double Step(Vector state, double duration) => Math.Min(
        Math.Min(OfDuration * duration, OfRadius / atlas.Nearest([.. state]).Region.Length([.. state], Velocity(state))),
        OfFastest / Slopes(state).SpectralRadius());

    private Vector RungeKutta(Vector state, double step)
    {
        var first = Velocity(state);
        var second = Velocity(state + step / 2 * first);
        var third = Velocity(state + step / 2 * second);
        return step / 6 * (first + 2 * second + 2 * third + Velocity(state + step * third));
    }
}
