using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EquationFree.Simulators.Traffic;

/// <summary>One step of the ring's motion, which can be tried and then accepted.</summary>
internal interface IRingKernel : IDisposable
{
    void Load(ReadOnlySpan<double> state);

    void Store(Span<double> state);

    /// <summary>Computes a step, and returns an estimate of its error in any car's headway or speed.</summary>
    double TryStep(double length);

    void Accept();
}

/// <summary>
/// Steps the ring by its Taylor series in time. With headway d, speed y (less v0 tanh h), T = tanh(d - h) and S = 1 - T², the motion is
/// d' = E = y(ahead) - y, y' = (v0 T - y)/tau and T' = S E. Each term of the series then follows from earlier ones by two convolutions,
/// so a step of any order takes one tanh a car.
/// </summary>
/// <remarks>
/// Each lane holds one stretch of the road, and row r the rth car of every stretch. So the car ahead is in the next row, or after the
/// last row in the next lane of the first. Where a stretch is one car short, its last row mirrors that car ahead. No sum runs across
/// lanes, so all widths give the same bits. Rows are expanded a tile at a time, which stays in the first-level cache.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class TaylorKernel<TLanes> : IRingKernel
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The highest order whose reach of order/2 cars ahead fits in a tile of the widest vectors.</summary>
    public const int MaxOrder = 23;

    private const int TileCars = 96;

    private const int Group = Rows<TLanes>.Count;

    private readonly Ring ring;
    private readonly int order, rows, paddedRows, fullLanes;

    // One block holds: a mask of the short lanes; the speed series of the row above the tile; the tile's latest even and odd speed terms;
    // for each group of its rows, the series of T, S and E; and two states, headways then speeds.
    private readonly TLanes* memory, shortLanes, rowAbove, speedTerms, series;
    private TLanes* current, trial;

    public TaylorKernel(Ring ring, int order)
    {
        if (order is < 3 or > MaxOrder || order % 2 == 0)
            throw new ArgumentOutOfRangeException(nameof(order), $"Terms come in pairs, so the order is odd, and at most {MaxOrder}.");
        ArgumentOutOfRangeException.ThrowIfLessThan(ring.Cars, TLanes.Count);
        (this.ring, this.order) = (ring, order);
        rows = (ring.Cars + TLanes.Count - 1) / TLanes.Count;
        paddedRows = (rows + Group - 1) / Group * Group;
        fullLanes = ring.Cars - (rows - 1) * TLanes.Count;

        var bytes = (nuint)(1 + (order + 1) + 2 * (TileRows + 1) + 3 * (order + 1) * TileRows + 4 * paddedRows) * (nuint)sizeof(TLanes);
        memory = (TLanes*)NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(memory, bytes);
        shortLanes = memory;
        rowAbove = shortLanes + 1;
        speedTerms = rowAbove + order + 1;
        series = speedTerms + 2 * (TileRows + 1);
        current = series + 3 * (order + 1) * TileRows;
        trial = current + 2 * paddedRows;
        new Span<long>(shortLanes, TLanes.Count)[fullLanes..].Fill(-1);
    }

    private static int TileRows => TileCars / TLanes.Count;

    private double SpeedOffset => ring.V0 * Math.Tanh(ring.H);

    public void Load(ReadOnlySpan<double> state)
    {
        var offset = SpeedOffset;
        for (var car = 0; car < ring.Cars; car++)
        {
            ((double*)current)[Slot(car)] = state[car];
            ((double*)(current + paddedRows))[Slot(car)] = state[ring.Cars + car] - offset;
        }
    }

    public void Store(Span<double> state)
    {
        var offset = SpeedOffset;
        for (var car = 0; car < ring.Cars; car++)
        {
            state[car] = ((double*)current)[Slot(car)];
            state[ring.Cars + car] = ((double*)(current + paddedRows))[Slot(car)] + offset;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TryStep(double length)
    {
        // Tiles go from the last to the first, each using the series of the row above it. For the last that is the first row's series,
        // which depends on only the order/2 rows after it.
        if (rows > TileRows)
            Expand(0, order / 2 + 1, length);
        var lastTerms = TLanes.Splat(0);
        for (var first = (rows - 1) / TileRows * TileRows; first >= 0; first -= TileRows)
            lastTerms = TLanes.MaxAbs(lastTerms, Expand(first, Math.Min(TileRows, rows - first), length));

        var error = 0.0;
        for (var lane = 0; lane < TLanes.Count; lane++)
            error = Math.Max(error, ((double*)&lastTerms)[lane]);
        return error;
    }

    public void Accept()
    {
        var accepted = trial;
        trial = current;
        current = accepted;
    }

    public void Dispose() => NativeMemory.AlignedFree(memory);

    private int Slot(int car)
    {
        var inShortLanes = car - fullLanes * rows;
        var (lane, row) = inShortLanes < 0 ? Math.DivRem(car, rows) : Math.DivRem(inShortLanes, rows - 1);
        return row * TLanes.Count + lane + (inShortLanes < 0 ? 0 : fullLanes);
    }

    // Sums the series of one tile into the trial state, and returns the size of its last terms. Term k includes the factor length^k.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private TLanes Expand(int first, int count, double length)
    {
        TLanes h = TLanes.Splat(ring.H), v0 = TLanes.Splat(ring.V0), relax = TLanes.Splat(length * ring.InverseTau);
        TLanes* from = current + first, to = trial + first, even = speedTerms, odd = even + TileRows + 1;
        nint speeds = paddedRows;
        for (nint row = 0; row < ((count + Group - 1) & -Group); row++)
        {
            var tanh = series[(row & -Group) * 3 * (order + 1) + (row & (Group - 1))] = VectorTanh.Of(from[row] - h);
            var speed = even[row] = from[speeds + row];
            var change = odd[row] = relax * (v0 * tanh - speed);
            to[row] = from[row];
            to[speeds + row] = speed + change;
        }

        for (var k = 0; k < order; k += 2)
        {
            ShareSpeeds(even, k, first, count);
            ShareSpeeds(odd, k + 1, first, count);
            if (k + 1 == order)
                break;
            TLanes once = TLanes.Splat(length / (k + 1)), twice = TLanes.Splat(length / (k + 2));
            AddHeadwayTerms(k, to, count, once, twice);
            AddSpeedTerms(k, to + speeds, count, length);
        }

        var (largest, integrate) = (TLanes.Splat(0), TLanes.Splat(length / order));
        for (nint row = 0; row < count; row++)
        {
            var lastTerm = (even[row + 1] - even[row]) * integrate;
            to[row] += lastTerm;
            largest = TLanes.MaxAbs(largest, TLanes.MaxAbs(lastTerm, odd[row]));
        }

        return largest;
    }

    // Terms k and k + 1 of y give those of E, and so terms k + 1 and k + 2 of d.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddHeadwayTerms(nint k, TLanes* sums, nint count, TLanes once, TLanes twice)
    {
        nint stride = (order + 1) * Group;
        var e = series + 2 * stride + k * Group;
        for (TLanes* even = speedTerms, end = even + count; even < end; even += Group, sums += Group, e += 3 * stride)
        {
            var odd = even + TileRows + 1;
            var closing = Rows<TLanes>.Load(even + 1) - Rows<TLanes>.Load(even);
            var nextClosing = Rows<TLanes>.Load(odd + 1) - Rows<TLanes>.Load(odd);
            closing.Store(e);
            nextClosing.Store(e + Group);
            closing.MultiplyAdd(once, nextClosing.MultiplyAdd(twice, Rows<TLanes>.Load(sums))).Store(sums);
        }
    }

    // Terms k + 1 and k + 2 of T give terms k + 2 and k + 3 of y. The JIT inlines only so much into one method, and a vector operation
    // that is left as a call costs a factor of five, so this one stands alone.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddSpeedTerms(nint k, TLanes* sums, nint count, double length)
    {
        TLanes once = TLanes.Splat(length / (k + 1)), twice = TLanes.Splat(length / (k + 2));
        TLanes drag = twice * TLanes.Splat(-ring.InverseTau), nextDrag = TLanes.Splat(-ring.InverseTau * length / (k + 3));
        TLanes drive = drag * TLanes.Splat(-ring.V0), nextDrive = nextDrag * TLanes.Splat(-ring.V0);
        nint stride = (order + 1) * Group;
        for (TLanes* even = speedTerms, end = even + count, t = series; even < end; even += Group, sums += Group, t += 3 * stride)
        {
            var odd = even + TileRows + 1;
            var (tanh, nextTanh) = TanhTerms(t, t + stride, t + 2 * stride, k, once, twice);
            var speed = tanh.MultiplyAdd(drive, Rows<TLanes>.Load(odd) * drag);
            var nextSpeed = nextTanh.MultiplyAdd(nextDrive, speed * nextDrag);
            speed.Store(even);
            nextSpeed.Store(odd);
            (speed + nextSpeed + Rows<TLanes>.Load(sums)).Store(sums);
        }
    }

    // Puts term k of the speeds ahead above the tile's last row, and keeps that of its first row for the next tile.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShareSpeeds(TLanes* terms, int k, int first, int count)
    {
        var ahead = count == rows ? terms[0] : rowAbove[k];
        if (first + count == rows)
        {
            ahead = TLanes.Rotate(ahead);
            terms[count - 1] = TLanes.Select(*shortLanes, ahead, terms[count - 1]);
        }

        terms[count] = ahead;
        rowAbove[k] = terms[0];
    }

    // For an even k, appends terms k and k + 1 of S = 1 - T², and terms k + 1 and k + 2 of T, from T' = S E.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Rows<TLanes>, Rows<TLanes>) TanhTerms(TLanes* t, TLanes* s, TLanes* e, nint k, TLanes once, TLanes twice)
    {
        var minusTwo = TLanes.Splat(-2);

        // The products in a square pair up, but for the middle one of an even term.
        var (half, nextHalf) = Rows<TLanes>.Convolve(t + (k >> 1) * Group, t + (k >> 1) * Group, k >> 1);
        var (start, middle) = (Rows<TLanes>.Load(t), Rows<TLanes>.Load(t + (k >> 1) * Group));
        var slope = start.MultiplyAdd(Rows<TLanes>.Load(t + k * Group), half)
            .MultiplyAdd(minusTwo, middle.MultiplyAdd(middle, k == 0 ? 1 : 0));
        slope.Store(s + k * Group);

        var (product, nextProduct) = Rows<TLanes>.Convolve(e + Group, s + (k - 1) * Group, k);
        var tanh = slope.MultiplyAdd(Rows<TLanes>.Load(e), product) * once;
        tanh.Store(t + (k + 1) * Group);

        nextProduct = slope.MultiplyAdd(Rows<TLanes>.Load(e + Group), nextProduct);
        var nextSlope = start.MultiplyAdd(tanh, nextHalf) * minusTwo;
        nextSlope.Store(s + (k + 1) * Group);
        var nextTanh = nextSlope.MultiplyAdd(Rows<TLanes>.Load(e), nextProduct) * twice;
        nextTanh.Store(t + (k + 2) * Group);
        return (tanh, nextTanh);
    }
}
