using System.Runtime.CompilerServices;

namespace EquationFree.Simulators.Traffic;

/// <summary>
/// The same term of a series in four rows of cars, held in registers; working on four at once keeps the multipliers busy. In memory
/// the four lie side by side, and the series' next term follows them.
/// </summary>
internal readonly unsafe struct Rows<TLanes>(TLanes a, TLanes b, TLanes c, TLanes d)
    where TLanes : unmanaged, ILanes<TLanes>
{
    public const int Count = 4;

    private readonly TLanes a = a, b = b, c = c, d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rows<TLanes> operator +(Rows<TLanes> x, Rows<TLanes> y) => new(x.a + y.a, x.b + y.b, x.c + y.c, x.d + y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rows<TLanes> operator -(Rows<TLanes> x, Rows<TLanes> y) => new(x.a - y.a, x.b - y.b, x.c - y.c, x.d - y.d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rows<TLanes> operator *(Rows<TLanes> x, TLanes y) => new(x.a * y, x.b * y, x.c * y, x.d * y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Rows<TLanes> Load(TLanes* from) => new(from[0], from[1], from[2], from[3]);

    /// <summary>
    /// Two neighbouring terms of a product of series, for the loads of one: the sums over j below <paramref name="terms"/> of
    /// falling[-j] rising[j] and of falling[-j] rising[j + 1]. The newest terms are the last of <paramref name="rising"/>, and
    /// are needed last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Rows<TLanes>, Rows<TLanes>) Convolve(TLanes* rising, TLanes* falling, nint terms)
    {
        TLanes a = TLanes.Splat(0), b = a, c = a, d = a, nextA = a, nextB = a, nextC = a, nextD = a;
        TLanes heldA = rising[0], heldB = rising[1], heldC = rising[2], heldD = rising[3];
        for (; terms > 0; terms--, rising += Count, falling -= Count)
        {
            var factor = falling[0];
            a = TLanes.MultiplyAdd(heldA, factor, a);
            heldA = rising[Count + 0];
            nextA = TLanes.MultiplyAdd(factor, heldA, nextA);
            factor = falling[1];
            b = TLanes.MultiplyAdd(heldB, factor, b);
            heldB = rising[Count + 1];
            nextB = TLanes.MultiplyAdd(factor, heldB, nextB);
            factor = falling[2];
            c = TLanes.MultiplyAdd(heldC, factor, c);
            heldC = rising[Count + 2];
            nextC = TLanes.MultiplyAdd(factor, heldC, nextC);
            factor = falling[3];
            d = TLanes.MultiplyAdd(heldD, factor, d);
            heldD = rising[Count + 3];
            nextD = TLanes.MultiplyAdd(factor, heldD, nextD);
        }

        return (new(a, b, c, d), new(nextA, nextB, nextC, nextD));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows<TLanes> MultiplyAdd(Rows<TLanes> factor, Rows<TLanes> addend) => new(
        TLanes.MultiplyAdd(a, factor.a, addend.a), TLanes.MultiplyAdd(b, factor.b, addend.b),
        TLanes.MultiplyAdd(c, factor.c, addend.c), TLanes.MultiplyAdd(d, factor.d, addend.d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows<TLanes> MultiplyAdd(TLanes factor, Rows<TLanes> addend) => MultiplyAdd(Repeat(factor), addend);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rows<TLanes> MultiplyAdd(Rows<TLanes> factor, double addend) => MultiplyAdd(factor, Repeat(TLanes.Splat(addend)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(TLanes* to)
    {
        to[0] = a;
        to[1] = b;
        to[2] = c;
        to[3] = d;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Rows<TLanes> Repeat(TLanes value) => new(value, value, value, value);
}
