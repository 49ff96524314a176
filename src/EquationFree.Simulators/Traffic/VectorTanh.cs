using System.Runtime.CompilerServices;

namespace EquationFree.Simulators.Traffic;

/// <summary>The hyperbolic tangent of each lane, to round-off for any argument, with one division.</summary>
internal static class VectorTanh
{
    // Beyond this, tanh rounds to 1.
    private const double Saturation = 20;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Of<TLanes>(TLanes x)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        // tanh(x/8) = p/q, by Lambert's continued fraction cut after seven terms. Where that errs, the doublings flatten the error.
        var z = TLanes.Clamp(x, Saturation) * TLanes.Splat(0.125);
        var w = z * z;
        var p = z * TLanes.MultiplyAdd(TLanes.MultiplyAdd(w + TLanes.Splat(378), w, TLanes.Splat(17325)), w, TLanes.Splat(135135));
        var q = TLanes.MultiplyAdd(w, TLanes.Splat(28), TLanes.Splat(3150));
        q = TLanes.MultiplyAdd(TLanes.MultiplyAdd(q, w, TLanes.Splat(62370)), w, TLanes.Splat(135135));

        // tanh 2z = 2 tanh z / (1 + tanh² z), three times.
        (p, q) = ((p + p) * q, TLanes.MultiplyAdd(p, p, q * q));
        (p, q) = ((p + p) * q, TLanes.MultiplyAdd(p, p, q * q));
        return (p + p) * q / TLanes.MultiplyAdd(p, p, q * q);
    }
}
