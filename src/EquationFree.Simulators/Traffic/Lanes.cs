using System.Runtime.Intrinsics;

namespace EquationFree.Simulators.Traffic;

/// <summary>The operations that the kernel needs of a vector of doubles. The JIT compiles the kernel once for each width.</summary>
internal interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf Splat(double value);

    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    static abstract TSelf Clamp(TSelf value, double bound);

    /// <summary>The greater magnitude, compared by its bits so that NaN is the greatest.</summary>
    static abstract TSelf MaxAbs(TSelf left, TSelf right);

    /// <summary>Each lane takes the value of the next, and the last that of the first.</summary>
    static abstract TSelf Rotate(TSelf value);

    /// <summary>Takes <paramref name="ifSet"/> in the lanes where the mask has all bits set.</summary>
    static abstract TSelf Select(TSelf mask, TSelf ifSet, TSelf otherwise);
}

internal readonly struct Lanes512(Vector512<double> lanes) : ILanes<Lanes512>
{
    private readonly Vector512<double> lanes = lanes;

    public static int Count => Vector512<double>.Count;

    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.lanes + right.lanes);

    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.lanes - right.lanes);

    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.lanes * right.lanes);

    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left.lanes / right.lanes);

    public static Lanes512 Splat(double value) => new(Vector512.Create(value));

    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 addend) =>
        new(Vector512.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    public static Lanes512 Clamp(Lanes512 value, double bound) =>
        new(Vector512.ClampNative(value.lanes, Vector512.Create(-bound), Vector512.Create(bound)));

    public static Lanes512 MaxAbs(Lanes512 left, Lanes512 right) =>
        new(Vector512.Max(Vector512.Abs(left.lanes).AsInt64(), Vector512.Abs(right.lanes).AsInt64()).AsDouble());

    public static Lanes512 Rotate(Lanes512 value) => new(Vector512.Shuffle(value.lanes, Vector512.Create(1L, 2, 3, 4, 5, 6, 7, 0)));

    public static Lanes512 Select(Lanes512 mask, Lanes512 ifSet, Lanes512 otherwise) =>
        new(Vector512.ConditionalSelect(mask.lanes, ifSet.lanes, otherwise.lanes));
}

internal readonly struct Lanes256(Vector256<double> lanes) : ILanes<Lanes256>
{
    private readonly Vector256<double> lanes = lanes;

    public static int Count => Vector256<double>.Count;

    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.lanes + right.lanes);

    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.lanes - right.lanes);

    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.lanes * right.lanes);

    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left.lanes / right.lanes);

    public static Lanes256 Splat(double value) => new(Vector256.Create(value));

    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        new(Vector256.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    public static Lanes256 Clamp(Lanes256 value, double bound) =>
        new(Vector256.ClampNative(value.lanes, Vector256.Create(-bound), Vector256.Create(bound)));

    public static Lanes256 MaxAbs(Lanes256 left, Lanes256 right) =>
        new(Vector256.Max(Vector256.Abs(left.lanes).AsInt64(), Vector256.Abs(right.lanes).AsInt64()).AsDouble());

    public static Lanes256 Rotate(Lanes256 value) => new(Vector256.Shuffle(value.lanes, Vector256.Create(1L, 2, 3, 0)));

    public static Lanes256 Select(Lanes256 mask, Lanes256 ifSet, Lanes256 otherwise) =>
        new(Vector256.ConditionalSelect(mask.lanes, ifSet.lanes, otherwise.lanes));
}

internal readonly struct Lanes128(Vector128<double> lanes) : ILanes<Lanes128>
{
    private readonly Vector128<double> lanes = lanes;

    public static int Count => Vector128<double>.Count;

    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.lanes + right.lanes);

    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.lanes - right.lanes);

    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.lanes * right.lanes);

    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left.lanes / right.lanes);

    public static Lanes128 Splat(double value) => new(Vector128.Create(value));

    public static Lanes128 MultiplyAdd(Lanes128 left, Lanes128 right, Lanes128 addend) =>
        new(Vector128.MultiplyAddEstimate(left.lanes, right.lanes, addend.lanes));

    public static Lanes128 Clamp(Lanes128 value, double bound) =>
        new(Vector128.ClampNative(value.lanes, Vector128.Create(-bound), Vector128.Create(bound)));

    public static Lanes128 MaxAbs(Lanes128 left, Lanes128 right) =>
        new(Vector128.Max(Vector128.Abs(left.lanes).AsInt64(), Vector128.Abs(right.lanes).AsInt64()).AsDouble());

    public static Lanes128 Rotate(Lanes128 value) => new(Vector128.Shuffle(value.lanes, Vector128.Create(1L, 0)));

    public static Lanes128 Select(Lanes128 mask, Lanes128 ifSet, Lanes128 otherwise) =>
        new(Vector128.ConditionalSelect(mask.lanes, ifSet.lanes, otherwise.lanes));
}
