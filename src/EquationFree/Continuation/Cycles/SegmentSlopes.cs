using EquationFree.Coarse;
using EquationFree.Solving;

namespace EquationFree.Continuation.Cycles;

/// <summary>The derivatives of a segment. Each matrix has a column for each lifted variable, and one for the parameter.</summary>
/// <param name="Shooting">What took them.</param>
/// <param name="Shot">The burst about which they were taken.</param>
/// <param name="ByTime">Those of the state at each of its times.</param>
/// <param name="Velocity">That of its end by its duration.</param>
/// <param name="Bends">By how much one-sided quotients differ from the centred ones.</param>
/// <param name="Steps">The steps of the quotients.</param>
internal sealed record SegmentSlopes(Shooting Shooting, Shot Shot, Matrix[] ByTime, Vector Velocity, Matrix[] Bends, Vector Steps)
{
    /// <summary>A direction that outlasts healing by less than this share is followed only once the residual is as small.</summary>
    public const double Weak = 1e-2;

    /// <summary>A direction is alive if it survives by this many times the error of the quotients, and by this share at least.</summary>
    private const double ClearOfError = 10, LeastSurvival = 1e-7;

    /// <summary>The velocity is taken over times in which the state moves by at least this share of the cycle's size.</summary>
    private const double LeastMotion = 1e-3;

    /// <summary>The round-off in a burst's values, relative to their size.</summary>
    private const double RoundOff = 1e-14;

    /// <summary>Of the healed start.</summary>
    public Matrix OfStart { get; init; } = ByTime[0];

    public Matrix OfEnd { get; init; } = ByTime[Shot.IndexOf(Shot.Segment.Duration)];

    /// <summary>How far noise and truncation leave each entry of its end's matrix in doubt.</summary>
    public Matrix Error => ErrorAt(End);

    private int End => Shot.IndexOf(Shot.Segment.Duration);

    /// <summary>Centred quotients about a segment that has been run, at the ends of its parts and at further times.</summary>
    /// <param name="shooting">The steps and the noise.</param>
    /// <param name="waveform">The cycle.</param>
    /// <param name="known">The segment's last burst, whose samples show how fast it ends.</param>
    /// <param name="parameter">The value of the parameter.</param>
    /// <param name="further">The further times.</param>
    public static Outcome<SegmentSlopes> Of(Shooting shooting, Waveform waveform, Shot known, double parameter, IEnumerable<double> further)
    {
        var (problem, segment, size) = (shooting.Cycles, known.Segment, known.Start.Count);
        var (end, tick) = (segment.Duration, Tick(shooting, waveform, known));
        var times = Waveform.With(segment.Grid(Waveform.Parts), [end - 2 * tick, end - tick, end + tick, end + 2 * tick, .. further]);
        var stencil = shooting.StencilAt(segment.Lifted, waveform);
        return problem.Shoot([segment], parameter, [times]).Select(shots => shots[0]).Then(shot =>
        {
            var centre = new Sample(segment.Lifted.Append(parameter).ToVector(), shot.Values.SelectMany(value => value).ToVector());
            return stencil.Quotients(problem.Map(segment.Reference, times), centre).Select(quotients =>
            {
                Matrix[] ByTime(Matrix stacked) => [.. times.Select((_, k) => stacked.Rows(k * size, size))];
                var velocity =
                    (8 * (shot.At(end + tick) - shot.At(end - tick)) - shot.At(end + 2 * tick) + shot.At(end - 2 * tick)) / (12 * tick);
                return new SegmentSlopes(shooting, shot, ByTime(quotients.Slopes), velocity, ByTime(quotients.Bends), stencil.Steps);
            });
        });
    }

    /// <summary>For each input, the share by which the derivative at a time changes, beyond some noise, for each of its scales.</summary>
    public Vector Curvature(double time, Vector noise) =>
        Bent(Shot.IndexOf(time), noise).PointwiseMultiply(Shooting.InputScales).PointwiseDivide(Steps);

    /// <summary>
    /// How the segment carries a change of its healed start, by the directions that outlast healing by more than a share.
    /// </summary>
    public Transfer Transfer(Vector scales, double share = 0)
    {
        var healing = new HealedSlopes(OfStart.SubMatrix(0, scales.Count, 0, scales.Count).InUnitsOf(scales));
        var error = ErrorAt(0).SubMatrix(0, scales.Count, 0, scales.Count).InUnitsOf(scales).FrobeniusNorm();
        var alive =
            healing.CountAbove(Math.Min(Weak, Math.Max(share, ClearOfError * error + LeastSurvival)) * Math.Min(1, healing.Greatest));
        return new Transfer(this, healing.Inverse(alive).InUnitsOf(1 / scales));
    }

    /// <summary>The least change that reproduces the secant between two bursts (Broyden 1965).</summary>
    /// <param name="from">The first burst, and its parameter.</param>
    /// <param name="to">The second.</param>
    /// <param name="scales">The scales of the variables, the parameter and the duration.</param>
    public SegmentSlopes Updated((Shot Shot, double Parameter) from, (Shot Shot, double Parameter) to, Vector scales)
    {
        var (before, after) = (from.Shot.Segment, to.Shot.Segment);
        var move = (after.Lifted - before.Lifted).Append(to.Parameter - from.Parameter).Append(after.Duration - before.Duration).ToVector();
        var (weights, columns) = (move.PointwiseDivide(scales).PointwiseDivide(scales), move.Count - 1);
        Matrix Mended(Matrix slopes, Vector change)
        {
            var (own, weighted) = (move.SubVector(0, slopes.ColumnCount), weights.SubVector(0, slopes.ColumnCount));
            return weighted * own > 0 ? slopes + (change - slopes * own).OuterProduct(weighted / (weighted * own)) : slopes;
        }

        var ofEnd = Mended(OfEnd.Append(Velocity.ToColumnMatrix()), to.Shot.End - from.Shot.End);
        return this with
        {
            OfStart = Mended(OfStart, to.Shot.Start - from.Shot.Start),
            OfEnd = ofEnd.SubMatrix(0, ofEnd.RowCount, 0, columns),
            Velocity = ofEnd.Column(columns),
        };
    }

    // The step in time of a quotient of fourth order, which balances the noise at its fifth root.
    private static double Tick(Shooting shooting, Waveform waveform, Shot known)
    {
        var speed = (known.Values[^1] - known.Values[^2]).ScaledNorm(shooting.StateScales) / (known.Times[^1] - known.Times[^2]);
        var motion = Math.Max(LeastMotion, double.MinNumber(1, Math.Pow(shooting.NoiseLevel / waveform.Size, 0.2)) / 2);
        return Math.Min(
            motion * double.MinNumber(waveform.Size / speed, waveform.Period / Math.PI), known.Segment.Duration / Waveform.Parts / 3);
    }

    // If a one-sided quotient is off by a share r, a centred one is off by about (2r)².
    private Matrix ErrorAt(int k) => NoiseInSlopes(k, Shooting.Noise)
        + Shooting.StateScales.OuterProduct(Sizes(k).PointwiseMultiply(Bent(k, Shooting.Noise).PointwisePower(2)));

    private Matrix NoiseInSlopes(int k, Vector noise) => (noise + RoundOff * Shot.Values[k].PointwiseAbs()).OuterProduct(1 / Steps);

    // How far each input moves the scaled state, but no less than it would by itself.
    private Vector Sizes(int k) =>
        Shooting.InputScales.MapIndexed((j, scale) => Math.Max(1 / scale, ByTime[k].Column(j).ScaledNorm(Shooting.StateScales)));

    // For each input, the share by which the two one-sided quotients differ, beyond the noise.
    private Vector Bent(int k, Vector noise)
    {
        var clear = (Bends[k].PointwiseAbs() - 2 * NoiseInSlopes(k, noise)).PointwiseMaximum(0);
        return Sizes(k).MapIndexed((j, size) => Math.Min(1, 2 * clear.Column(j).ScaledNorm(Shooting.StateScales) / size));
    }
}

/// <summary>A segment's derivatives by its healed start, rather than by the lifted one.</summary>
/// <param name="Slopes">Those by the lifted one.</param>
/// <param name="Inverse">The inverse of dP(t_skip)/dx on the directions that outlast healing, and zero on the others.</param>
internal sealed record Transfer(SegmentSlopes Slopes, Matrix Inverse)
{
    /// <summary>Of its end.</summary>
    public Matrix OfEnd => Healed(Slopes.OfEnd);

    /// <summary>A derivative by the lifted state and the parameter, as one by the healed state and the parameter.</summary>
    public Matrix Healed(Matrix slopes)
    {
        var size = Inverse.RowCount;
        var byState = slopes.SubMatrix(0, slopes.RowCount, 0, size) * Inverse;
        return byState.Append((slopes.Column(size) - byState * Slopes.OfStart.Column(size)).ToColumnMatrix());
    }

    /// <summary>The part of a change of the healed state that lifting can make.</summary>
    public Vector Feasible(Vector healed) => Slopes.OfStart * (Inverse * healed).Append(0).ToVector();

    /// <summary>The part of a change of the lifted state that healing wipes out.</summary>
    public Vector Forgotten(Vector lifted) => lifted - Inverse * (Slopes.OfStart * lifted.Append(0).ToVector());

    /// <summary>
    /// The change of the lifted state that makes one of the healed. Along what healing wipes out, it is that change itself.
    /// </summary>
    public Vector Lift(Vector healed, double parameter) =>
        healed + Inverse * (healed - Slopes.OfStart * healed.Append(parameter).ToVector());
}
