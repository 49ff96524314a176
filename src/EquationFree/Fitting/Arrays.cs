using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<double>;

namespace EquationFree.Fitting;

/// <summary>The loops in which a fit spends its time. MathNet's own are not vectorised.</summary>
internal static class Arrays
{
    /// <summary>The dot product, over the length of the first array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(this double[] left, double[] right)
    {
        var (lanes, i) = (Lanes.Zero, 0);
        for (; i <= left.Length - Lanes.Count; i += Lanes.Count)
            lanes += new Lanes(left, i) * new Lanes(right, i);
        var sum = System.Numerics.Vector.Sum(lanes);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Adds a multiple of another array, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(this double[] sum, double factor, double[] other)
    {
        var i = 0;
        for (; i <= sum.Length - Lanes.Count; i += Lanes.Count)
            (new Lanes(sum, i) + factor * new Lanes(other, i)).CopyTo(sum, i);
        for (; i < sum.Length; i++)
            sum[i] += factor * other[i];
    }

    public static double[] Times(this double[] left, double[] right)
    {
        var product = new double[left.Length];
        for (var i = 0; i < product.Length; i++)
            product[i] = left[i] * right[i];
        return product;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double SquaredDistance(this double[] from, double[] to)
    {
        var sum = 0.0;
        for (var i = 0; i < from.Length; i++)
            sum += (to[i] - from[i]) * (to[i] - from[i]);
        return sum;
    }
}
